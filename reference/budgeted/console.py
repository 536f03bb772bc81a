"""What both commands share: exit codes, and messages in place of tracebacks."""

import io
import os
import sys
import warnings
from typing import NoReturn

import click

from budgeted.errors import InputError, InputWarning

DONE, CHECK_FAILED, BAD_INPUT, STOPPED = 0, 1, 2, 3


def run(command: click.Command) -> NoReturn:
    """Run a command line. A command ends with a code other than DONE by returning it."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    warnings.simplefilter("default", InputWarning)
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    try:
        code = command.main(standalone_mode=False)
        sys.stdout.flush()
    except click.ClickException as error:
        error.show()
        code = BAD_INPUT
    except InputError as error:
        click.echo(f"error: {error}", err=True)
        code = BAD_INPUT
    except MemoryError:
        click.echo("error: out of memory; give a smaller input, or allow more memory", err=True)
        code = BAD_INPUT
    except (click.Abort, KeyboardInterrupt):
        click.echo("stopped", err=True)
        code = STOPPED
    except BrokenPipeError:  # the reader left, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = DONE
    sys.exit(code or DONE)
