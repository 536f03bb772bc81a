"""Options and a progress bar that several subcommands share."""

import functools
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeAlias

import click

from budgeted.errors import InputError
from budgeted.runtime.files import require_replaceable
from budgeted_verify.campaign import Campaign

Command: TypeAlias = Callable[..., Any]
OUTPUT_FILE = click.Path(dir_okay=False, path_type=Path)


def output_option(flag: str, ending: str, marker: str, text: str) -> Callable[[Command], Command]:
    def check(_context: click.Context, _option: click.Parameter, path: Path | None) -> Path | None:
        require_replaceable(path, ending, marker)
        return path

    return click.option(flag, type=OUTPUT_FILE, callback=check, help=text)


def together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    return lambda command: functools.reduce(lambda f, add: add(f), reversed(options), command)


seed_option = click.option(
    "--seed", type=int, default=0, show_default=True, help="Decides the generated instances."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
html_option = output_option("--html", ".html", "<html", "Write a self-contained HTML report here.")
report_options = together(
    json_option,
    output_option("--junit", ".xml", "<testsuite", "Write a JUnit XML report here."),
    html_option,
)
jobs_option = click.option(
    "--jobs", type=click.IntRange(1), default=1, show_default=True, help="Local worker processes."
)


def campaign_options(command: Command) -> Command:
    """Add --jobs, --scheduler and --journal, and pass them on as `campaign`."""

    @functools.wraps(command)
    def wrapped(jobs: int, scheduler: str | None, journal: Path | None, **others: Any) -> Any:
        campaign = Campaign(jobs, scheduler, journal)
        code = command(campaign=campaign, **others)
        if campaign.faults:  # only now, so that the report is not lost
            raise InputError(f"{campaign.faults[0]}; it lacks the later cases")
        return code

    return together(
        jobs_option,
        click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead."),
        click.option(
            "--journal",
            type=OUTPUT_FILE,
            help="Record each finished case here. The same command then resumes a killed run.",
        ),
    )(wrapped)


@contextmanager
def progress_bar(title: str, total: int | None) -> Iterator[Callable[[], None]]:
    """Gives a function to call once per case. The bar shows only if stderr is a terminal."""
    if not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=total)
        yield lambda: bar.advance(task)
