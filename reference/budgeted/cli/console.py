"""What both commands share: exit codes, and messages in place of tracebacks."""

import io
import os
import sys
import warnings
from typing import NoReturn

import click

from budgeted.cli import signals
from budgeted.errors import InputError, InputWarning, printable
from budgeted.runtime.stopping import Stopped

DONE, CHECK_FAILED, BAD_INPUT, STOPPED, INFEASIBLE = 0, 1, 2, signals.STOPPED, 4


def run(command: click.Command) -> NoReturn:
    """Run a command line. A command ends with a code other than DONE by returning it."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    warnings.simplefilter("default", InputWarning)
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    try:
        # Not `command.main`, which gives a broken pipe the exit code of a failed check.
        with command.make_context(os.path.basename(sys.argv[0]), sys.argv[1:]) as context:
            code = command.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as ending:
        code = ending.exit_code
    except click.ClickException as error:
        error.show()
        code = BAD_INPUT
    except InputError as error:
        click.echo(f"error: {error}", err=True)
        _flush_or_drop()
        code = BAD_INPUT
    except MemoryError:
        click.echo("error: out of memory; give a smaller input, or allow more memory", err=True)
        code = BAD_INPUT
    except (click.Abort, KeyboardInterrupt, Stopped):
        click.echo("stopped", err=True)
        code = STOPPED
    except OSError as error:
        code = _after(error)
    sys.exit(code or DONE)


def _flush_or_drop() -> None:
    """Output that cannot be written is dropped, or Python would report it again as it exits."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _after(error: OSError) -> int:
    """The exit code after a system error."""
    _flush_or_drop()
    if isinstance(error, BrokenPipeError):  # the reader left, as `head` does
        return STOPPED
    place = f"{printable(str(error.filename))}: " if error.filename else ""
    click.echo(f"error: {place}{error.strerror or error}", err=True)
    return BAD_INPUT
