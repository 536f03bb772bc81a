"""The names that `--format` takes."""

FORMATS = ("json", "csv", "xlsx", "graphml", "gml", "edgelist", "dimacs", "pisinger", "jooken")
