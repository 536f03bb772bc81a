"""The `budgeted` command: its flags, summary, saved rows, plot and progress line.

It may import all of `budgeted`, and nothing else in `budgeted` imports it. This file is what runs
before Ctrl-C is handled, so it loads no other file until it is called.
"""

import gc


def main() -> None:
    start("budgeted.cli.command", "budgeted")


def start(module: str, name: str) -> None:
    """Load a Click command and run it. Ctrl-C and SIGTERM give no traceback at any point."""
    try:
        from budgeted.cli.signals import handling_signals

        with handling_signals() as loaded:
            gc.disable()  # loading makes no garbage, and looking for some takes a tenth of it
            from budgeted.cli.console import run

            command = getattr(__import__(module, fromlist=[name]), name)
            gc.freeze()
            gc.enable()
            loaded()
            run(command)
    except KeyboardInterrupt:
        from budgeted.cli.signals import quit_at_once

        quit_at_once()
