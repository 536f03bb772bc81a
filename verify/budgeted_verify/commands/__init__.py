"""One module per subcommand of `budgeted-verify`, each with a click command named `command`."""
