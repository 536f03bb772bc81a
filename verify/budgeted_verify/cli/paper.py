"""`budgeted-verify paper`"""

from pathlib import Path

import click

from budgeted import to_document
from budgeted.cli.flags import reading_flags
from budgeted.errors import printable
from budgeted.formats.options import Options
from budgeted.formats.reading import load
from budgeted.model.reduction import to_papers_problem
from budgeted.runtime.files import check_outputs, write_atomically
from budgeted_verify.campaign import Campaign
from budgeted_verify.checking import many_cases, users_own
from budgeted_verify.checking.catalogue import CLAIMS, claim_named
from budgeted_verify.checking.one_case import GENERATED_SECONDS
from budgeted_verify.cli import options
from budgeted_verify.cli.auditing import EXIT_CODES, option, refuse
from budgeted_verify.cli.mutants import FOLDER, count_option, run_mutants
from budgeted_verify.documents import Document
from budgeted_verify.mutation import catching
from budgeted_verify.mutation.mutants import mutant_named
from budgeted_verify.reports import claims_page, claims_text

EPSILONS = ("0.01", "0.1", "0.49")


@click.command("paper", short_help="Check the paper's claims.")
@click.argument("files", metavar="[FILE]...", nargs=-1)
@click.option("--claim", "claims", metavar="ID", multiple=True, help="Only this claim; repeatable.")
@count_option
@options.seed_option
@option(
    "--epsilon",
    "epsilons",
    metavar="E",
    multiple=True,
    default=EPSILONS,
    help="For FILEs; repeatable.",
)
@option("--q", type=click.IntRange(1), help="For FILEs: the bound on |Δ|.  [default: the EPTAS's]")
@option(
    "--time-limit",
    metavar="S",
    help=f"Seconds for one case.  [default: {GENERATED_SECONDS:g}, "
    f"or {users_own.SECONDS:g} for FILEs]",
)
@click.option(
    "--mutant", metavar="ID", help="Break this stage, to see what a violation looks like."
)
@option(
    "--out",
    metavar="DIR",
    type=FOLDER,
    default="paper-violations",
    help="Where violations are saved.",
)
@options.campaign_options
@options.json_option
@options.html_option
@reading_flags
def command(
    files: tuple[str, ...],
    claims: tuple[str, ...],
    count: int,
    seed: int,
    epsilons: tuple[str, ...],
    q: int | None,
    time_limit: str | None,
    mutant: str | None,
    out: Path,
    campaign: Campaign,
    as_json: bool,
    html: Path | None,
    reading: Options,
) -> int:
    """Check each statement of the paper on generated instances, or on the FILEs.

    A claim passes only if some case could have failed it. A violation is shrunk and saved with
    its witness. With --html, a run of all claims on generated instances also runs the mutants.
    """
    check_outputs([html, Path(campaign.journal) if campaign.journal else None], files)
    default = users_own.SECONDS if files else GENERATED_SECONDS
    plan = many_cases.CaseSchedule(
        tuple(dict.fromkeys(claim_named(name).id for name in claims or CLAIMS)),
        seed,
        count,
        _given(files, reading, epsilons, q),
        None if mutant is None else mutant_named(mutant),
        users_own.read_seconds(default if time_limit is None else time_limit),
    )
    with options.progress_bar("checking the claims", len(plan.steps)) as tick:
        findings = many_cases.run(plan, campaign, tick)
    mutants, status = None, findings.status
    if html is not None and not (files or claims or mutant or findings.stopped):
        mutants = run_mutants(
            catching.MutantSchedule(seed=seed, count=count, shrinks=True),
            Campaign(campaign.jobs, campaign.scheduler),
        )
        status = mutants.status if status == "passed" else status
    try:
        for result in findings.by_claim.values():
            result.saved = result.evidence.save(out) if result.evidence else {}
        if html is not None:
            write_atomically(html, claims_page.as_html(findings, mutants))
    finally:
        lines = [
            claims_text.as_text(findings),
            *([claims_text.mutant_headline(mutants)] if mutants else []),
        ]
        click.echo(claims_text.as_json(findings, mutants, status) if as_json else "\n".join(lines))
    return EXIT_CODES["passed" if status == "not exercised" else status]


def _given(
    files: tuple[str, ...], reading: Options, epsilons: tuple[str, ...], q: int | None
) -> many_cases.GivenInstances | None:
    if not files:
        refuse(["epsilons", "q", *vars(reading)], "it needs a FILE; generated cases have their own")
        return None
    refuse(["count", "seed"], "with files, no instance is generated")
    values = list(dict.fromkeys(map(users_own.read_epsilon, epsilons)))
    return many_cases.GivenInstances({path: _read(path, reading) for path in files}, values, q)


def _read(path: str, reading: Options) -> Document:
    """Refuse at once what does not reduce to the paper's problem."""
    instance = load(path, reading).instance
    to_papers_problem(instance, f"{printable(path)}: the paper's checks")
    return to_document(instance)
