"""`budgeted-verify mutants`"""

from pathlib import Path

import click

from budgeted.runtime.files import check_outputs, write_atomically
from budgeted_verify.campaign import Campaign
from budgeted_verify.checking.many_cases import COUNT
from budgeted_verify.cli import options
from budgeted_verify.cli.auditing import EXIT_CODES, option
from budgeted_verify.mutation import catching
from budgeted_verify.mutation.mutants import MUTANTS, mutant_named
from budgeted_verify.reports import claims_page, claims_text

FOLDER = click.Path(file_okay=False, path_type=Path)
count_option = option(
    "--count", type=click.IntRange(1), default=COUNT, help="Generated cases for each claim."
)


@click.command("mutants", short_help="See that the claims catch broken stages.")
@click.option("--mutant", "names", metavar="ID", multiple=True, help="Only this one; repeatable.")
@count_option
@options.seed_option
@click.option(
    "--out", metavar="DIR", type=FOLDER, help="Save a shrunk witness of each mutant here."
)
@options.jobs_option
@options.json_option
@options.html_option
def command(
    names: tuple[str, ...],
    count: int,
    seed: int,
    out: Path | None,
    jobs: int,
    as_json: bool,
    html: Path | None,
) -> int:
    """Break one stage of the solver at a time, and list the claims that catch it.

    The cases are those of `paper` with the same seed and count. The exit code is 1 if a mutant
    survives them all.
    """
    check_outputs([html])
    chosen = tuple(dict.fromkeys(mutant_named(name).id for name in names or MUTANTS))
    mutants = run_mutants(
        catching.MutantSchedule(chosen, seed, count, shrinks=bool(out or html)), Campaign(jobs)
    )
    try:
        for fate in mutants.by_mutant:
            fate.saved = fate.evidence.save(out) if fate.evidence and out else {}
        if html is not None:
            write_atomically(html, claims_page.as_html(None, mutants))
    finally:
        click.echo(
            claims_text.mutants_as_json(mutants)
            if as_json
            else claims_text.mutants_as_text(mutants)
        )
    return EXIT_CODES[mutants.status]


def run_mutants(plan: catching.MutantSchedule, campaign: Campaign) -> catching.MutantResults:
    with options.progress_bar("trying the mutants", len(plan.mutants)) as tick:
        return catching.run(plan, campaign, tick)
