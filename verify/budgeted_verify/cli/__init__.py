"""The `budgeted-verify` command: one module for each subcommand, with a click `command` in it.

It may import everything, and nothing else imports it.
"""


def main() -> None:
    from budgeted.cli import start

    start("budgeted_verify.cli.group", "verify")
