"""`budgeted-verify solver`"""

from pathlib import Path

import click

import budgeted
from budgeted.cli.flags import reading_flags
from budgeted.formats.options import Options
from budgeted.formats.reading import load
from budgeted.runtime.files import check_outputs
from budgeted_verify.audit import engine
from budgeted_verify.audit.judging import read_ratio
from budgeted_verify.audit.solvers import Solver
from budgeted_verify.audit.trials import Trial
from budgeted_verify.campaign import Campaign
from budgeted_verify.cli import auditing, options
from budgeted_verify.cli.auditing import option
from budgeted_verify.domain import Domain


@click.command("solver", short_help="Audit a solver against proved optima.")
@click.argument("files", metavar="[FILE]...", nargs=-1)
@auditing.solver_options
@auditing.domain_options
@option("--count", type=click.IntRange(1), help=f"How many cases.  [default: {engine.COUNT}]")
@options.seed_option
@option("--out", metavar="DIR", default=engine.OUT, help="Where failures are saved.")
@option(
    "--total-time",
    metavar="S",
    type=float,
    help=f"Seconds for all cases.  [default: {engine.TOTAL_SECONDS:g}, or no limit with --count]",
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
    solver: str,
    ratio: str,
    time_limit: float,
    max_output: int,
    domain: Domain,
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
    """
    trial = Trial(Solver(solver, time_limit, max_output), read_ratio(ratio), proof_time)
    check_outputs([junit, html], files)
    if files:
        generating = [*auditing.DOMAIN_OPTIONS, "count", "seed"]
        auditing.refuse(generating, "with files, no instance is generated")
        plan = engine.given([budgeted.to_document(load(path, reading).instance) for path in files])
    else:
        auditing.refuse([*vars(reading)], "it says how to read a FILE; see --problem")
        plan = engine.generated(domain, seed, count)
    with options.progress_bar("auditing", plan.count) as tick:
        report = engine.run(trial, plan, campaign, out, total_time, shrink_time, tick)
    return auditing.finish(report, as_json, junit, html)
