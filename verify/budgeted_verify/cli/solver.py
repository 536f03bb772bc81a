"""`budgeted-verify solver`"""

from pathlib import Path
from typing import Any

import click

import budgeted
from budgeted.cli.flags import reading_flags
from budgeted.formats.options import Options
from budgeted.formats.reading import load
from budgeted.runtime.files import check_outputs
from budgeted_verify.audit import engine, suites
from budgeted_verify.campaign import Campaign
from budgeted_verify.cli import auditing, options
from budgeted_verify.cli.auditing import option
from budgeted_verify.domain import Domain


@click.command("solver", short_help="Audit a solver against proved optima.")
@click.argument("files", metavar="[FILE]...", nargs=-1)
@auditing.solver_options
@auditing.domain_options
@option(
    "--count",
    type=click.IntRange(1),
    help=f"How many cases.  [default: {suites.COUNT}, or more with --deep]",
)
@options.seed_option
@option("--out", metavar="DIR", default=engine.OUT, help="Where failures are saved.")
@option(
    "--total-time",
    metavar="S",
    type=float,
    help=f"Seconds for all cases.  [default: {suites.TOTAL_SECONDS:g}, or no limit with --count]",
)
@option(
    "--shrink-time",
    metavar="S",
    default=engine.SHRINK_SECONDS,
    help="Seconds to shrink one failure; 0 saves it as found.",
)
@auditing.proof_option
@options.campaign_options
@options.report_options
@reading_flags
def command(
    files: tuple[str, ...],
    calling: dict[str, Any],
    deep: bool,
    limits: dict[str, Any],
    count: int | None,
    seed: int,
    out: str,
    total_time: float | None,
    shrink_time: float,
    proof_time: float,
    campaign: Campaign,
    as_json: bool,
    junit: Path | None,
    html: Path | None,
    reading: Options,
) -> int:
    """Audit a solver on generated instances, or on the FILEs, and shrink each failure.

    The command runs without a shell. {instance} stands for the path of an instance file, and the
    solver prints {"selected": [ids]}. If it adds "profit" or "upper_bound", they are checked too.
    For a program that reads or prints something else, see --input and --answer. {budget} stands
    for the budget, and {answer} for a file to which the solver writes in place of printing.
    --no-budget and --minimize apply to generated instances too.
    """
    trial = auditing.trial_of(calling, proof_time)
    check_outputs([junit, html], files)
    if files:
        generating = [*auditing.DOMAIN_OPTIONS, "count", "seed", "deep"]
        auditing.refuse(generating, "with files, no instance is generated")
        suite = suites.given([budgeted.to_document(load(path, reading).instance) for path in files])
    else:
        auditing.refuse_reading_flags(reading, "it says how to read a FILE; see --problem")
        convention = trial.solver.convention
        domain = convention.narrowed(Domain(**{"problem": convention.problem, **limits}))
        suite = suites.generated(domain, seed, count, deep)
    with options.progress_bar("auditing", suite.count) as tick:
        findings = engine.run(trial, suite, campaign, out, total_time, shrink_time, tick)
    return auditing.finish(findings, as_json, junit, html)
