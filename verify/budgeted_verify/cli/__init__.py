"""The `budgeted-verify` command: one module for each subcommand, with a click `command` in it.

It may import everything, and nothing else imports it.
"""


def main() -> None:
    from budgeted.cli.console import run
    from budgeted_verify.cli.group import verify

    run(verify)
