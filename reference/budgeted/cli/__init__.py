"""The `budgeted` command: its flags, summary, saved rows, plot and progress line.

It may import all of `budgeted`, and nothing else in `budgeted` imports it.
"""


def main() -> None:
    from budgeted.cli.command import budgeted
    from budgeted.cli.console import run

    run(budgeted)
