"""What the subcommands that judge a solver share: their options, and how they report."""

import functools
from dataclasses import fields
from decimal import Decimal
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from budgeted.cli.console import CHECK_FAILED, DONE, STOPPED
from budgeted.errors import InputError
from budgeted.model.exact import to_count
from budgeted.runtime.files import write_atomically
from budgeted_verify.audit.findings import AuditReport
from budgeted_verify.audit.solvers import MAX_OUTPUT, TIME_LIMIT, read_seconds
from budgeted_verify.cli.options import Command, together
from budgeted_verify.domain import KINDS, PROBLEMS, Domain
from budgeted_verify.optima import PROOF_SECONDS

EXIT_CODES = {"passed": DONE, "failed": CHECK_FAILED, "stopped": STOPPED, "inconclusive": STOPPED}
DOMAIN_OPTIONS = [field.name for field in fields(Domain)][:9]

option = functools.partial(click.option, show_default=True)
ratio_option = option("--ratio", metavar="R", default="1", help="The claim: profit ≥ R · optimum.")
proof_option = option(
    "--proof-time",
    metavar="S",
    default=PROOF_SECONDS,
    callback=lambda _context, _option, value: read_seconds(value, "the proof time"),
    help="Seconds to prove one optimum. After that it is known only as an interval.",
)
solver_options = together(
    option("--command", "solver", required=True, help="The solver, as in './prog {instance}'."),
    ratio_option,
    option("--time-limit", metavar="S", default=TIME_LIMIT, help="Seconds for one answer."),
    option("--max-output", metavar="BYTES", default=MAX_OUTPUT, help="The most it may print."),
)
_domain_options = together(
    option("--problem", type=click.Choice(PROBLEMS), default=Domain.problem),
    option("--min-elements", metavar="N", default=Domain.min_elements),
    option("--max-elements", metavar="N", default=int(Domain.max_elements)),
    option(
        "--max-number",
        metavar="N",
        default=f"{Decimal(Domain.max_number):.0e}".replace("+", ""),
        callback=lambda _context, _option, value: to_count(value, "--max-number"),
        help="No profit, cost or budget is larger.",
    ),
    option("--integers", is_flag=True, help="Only whole numbers."),
    option("--positive", is_flag=True, help="No number is zero or negative."),
    option("--simple", is_flag=True, help="No loops or parallel edges."),
    option("--matroids", metavar="N", default=Domain.matroids, help="How many matroids."),
    click.option(
        "--kind",
        "kinds",
        type=click.Choice(KINDS),
        multiple=True,
        default=KINDS,
        help="A kind of matroid to use; repeat it for several.  [default: all]",
    ),
)


def domain_options(command: Command) -> Command:
    """Add the options that narrow the instances, and pass them on as `domain`."""

    @functools.wraps(command)
    def wrapped(**given: Any) -> Any:
        domain = Domain(**{name: given.pop(name) for name in DOMAIN_OPTIONS})
        if domain.problem != "matroids":
            refuse(["matroids", "kinds"], "it needs --problem matroids")
        return command(domain=domain, **given)

    return _domain_options(wrapped)


def refuse(names: list[str], reason: str) -> None:
    """An option that would have no effect is an error, so that nobody relies on it."""
    context = click.get_current_context()
    for parameter in context.command.params:
        name = parameter.name or ""
        if name in names and context.get_parameter_source(name) is ParameterSource.COMMANDLINE:
            raise InputError(f"{parameter.opts[0]} has no effect here: {reason}")


def finish(report: AuditReport, as_json: bool, junit: Path | None, html: Path | None) -> int:
    """Write the reports, and return the exit code."""
    try:
        if junit is not None:
            write_atomically(junit, report.to_junit())
        if html is not None:
            write_atomically(html, report.to_html())
    finally:
        click.echo(report.to_json() if as_json else str(report))
    return EXIT_CODES[report.status]
