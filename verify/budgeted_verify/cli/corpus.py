"""`budgeted-verify corpus`"""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

import budgeted
from budgeted.cli.console import CHECK_FAILED, DONE, STOPPED
from budgeted.cli.flags import reading_flags
from budgeted.errors import InputError
from budgeted.formats.options import Options
from budgeted.formats.reading import load
from budgeted.model.exact import to_json
from budgeted.runtime.files import check_outputs
from budgeted_verify.audit import baselines, building, corpus, replay, suites
from budgeted_verify.campaign import Campaign
from budgeted_verify.cli import auditing, options
from budgeted_verify.domain import Domain
from budgeted_verify.generators import standard
from budgeted_verify.reports import printable
from budgeted_verify.reports.audits import counted

COUNT = 100
_FOLDER = click.argument("folder", type=click.Path(file_okay=False, path_type=Path))


@click.group("corpus", short_help="Build, check and replay a folder of proved instances.")
def command() -> None:
    """Keep a folder of instances with proved optima, and replay a solver on it."""


@command.command(
    "build",
    short_help="Add instances, with their optima and certificates.",
)
@_FOLDER
@click.argument("sources", metavar="[SOURCE]...", nargs=-1, type=click.Path(path_type=Path))
@click.option(
    "--count",
    type=click.IntRange(1),
    help=f"How many instances to generate.  [default: {COUNT}, or none with a SOURCE]",
)
@options.seed_option
@auditing.domain_options
@auditing.proof_option
@options.jobs_option
@options.json_option
@reading_flags
def build(
    folder: Path,
    sources: Sequence[Path],
    count: int | None,
    seed: int,
    deep: bool,
    limits: dict[str, Any],
    reading: Options,
    proof_time: float,
    jobs: int,
    as_json: bool,
) -> int:
    """Add cases to FOLDER. A SOURCE is an instance file, a folder of them, or another corpus,
    such as the failures of an audit. Cases already there are kept, so a stopped build resumes.
    Without --deep, --max-elements defaults to 14.
    """
    if sources and count is None:
        auditing.refuse(
            [*auditing.DOMAIN_OPTIONS, "seed", "deep"], "add --count to generate instances too"
        )
    if not sources:
        auditing.refuse_reading_flags(reading, "it applies only to files")
    entries = [entry for source in sources for entry in _entries(source, reading)]
    if count or not sources:
        # Every case needs a certificate, and those of larger near ties can be very long.
        domain = Domain(**{"max_elements": standard.SMALL, **limits})
        entries += building.generated(suites.generated(domain, seed, count, deep), count or COUNT)
    with options.progress_bar("proving", len(entries)) as tick:
        done = list(building.build(folder, entries, Campaign(jobs), proof_time, tick))
    added = [case.name for case in done if case.is_new]
    intervals = [case.name for case in done if not case.is_exact]
    lines = [f"{name}: the optimum is known only as an interval" for name in intervals]
    lines.append(f"added {counted(len(added), 'case')} to {folder}")
    if repeated := len(entries) - len(added):
        lines[-1] += f", and skipped {counted(repeated, 'repeat')}"
    data = {"added": added, "skipped": repeated, "intervals": intervals}
    _show("budgeted-corpus-build", data if as_json else None, lines)
    return STOPPED if intervals else DONE


def _entries(source: Path, reading: Options) -> Iterator[building.Entry]:
    files = [source]
    if source.is_dir():
        files = sorted(path for path in source.glob("*.json") if path.is_file())
        if not files or any(source.glob(f"**/{corpus.EXPECTED}")):
            yield from building.entries_of(source)
            return
    for path in files:
        document = budgeted.to_document(load(path, reading).instance)
        yield building.Entry(corpus.case_name(path.name.partition(".")[0], document), document)


@command.command("check", short_help="Check every certificate, without solving.")
@_FOLDER
@options.jobs_option
@options.json_option
def check(folder: Path, jobs: int, as_json: bool) -> int:
    """Check that each case's certificate proves its expected answer. Nothing is solved."""
    listed = corpus.read_corpus(folder)
    damaged = []
    with options.progress_bar("checking", len(listed)) as tick:
        results = Campaign(jobs).run(partial(_damage, listed), len(listed))
        for case, message in zip(listed, results, strict=True):
            if message:
                damaged.append({"case": case.name, "message": message})
            tick()
    lines = [entry["message"] for entry in damaged]
    lines.append(f"{len(listed) - len(damaged):,} of {counted(len(listed), 'case')} proved")
    data = {"cases": len(listed), "damaged": damaged}
    _show("budgeted-corpus-check", data if as_json else None, lines)
    return CHECK_FAILED if damaged else DONE


def _damage(listed: Sequence[corpus.SavedCase], index: int) -> str:
    try:
        case = corpus.SavedCase(listed[index].folder)
        _ = case.expected, case.earlier
    except corpus.Damaged as error:
        return str(error)
    return ""


def _show(name: str, data: dict[str, object] | None, lines: list[str]) -> None:
    header = {"format": name, "version": 1}
    click.echo(printable("\n".join(lines)) if data is None else to_json({**header, **data}))


@command.command("replay", short_help="Run a solver on every case.")
@_FOLDER
@auditing.solver_options
@click.option("--baseline", metavar="FILE", help="Fail only on cases that are worse than here.")
@options.output_option(
    "--save-baseline",
    ".json",
    baselines.FORMAT,
    "Accept this run's results and save them. With --baseline, only if none is worse.",
)
@options.campaign_options
@options.report_options
def replay_corpus(
    folder: Path,
    calling: dict[str, Any],
    baseline: str | None,
    save_baseline: Path | None,
    campaign: Campaign,
    as_json: bool,
    junit: Path | None,
    html: Path | None,
) -> int:
    """Run a solver on each case of FOLDER, which may also be a single case."""
    check_outputs([save_baseline, junit, html], [])
    check_outputs([junit, html], [baseline])
    listed = corpus.read_corpus(folder)
    before = baselines.NO_BASELINE if baseline is None else baselines.read_baseline(baseline)
    inherited = {name: value for name, value in before.options.items() if not calling[name]}
    trial = auditing.trial_of(calling | inherited)
    accept_all = save_baseline is not None and baseline is None
    with options.progress_bar("replaying", len(listed)) as tick:
        findings, scores = replay.replay(
            trial, listed, campaign, before, accept_all=accept_all, tick=tick
        )
    if inherited:
        flags = (f"--{k}" if v is True else f"--{k} {v}" for k, v in inherited.items())
        findings.notes.append(f"As in the baseline, it ran with {' '.join(flags)}.")
    faults = []
    if save_baseline is not None and findings.passed:
        try:
            baselines.write_baseline(save_baseline, {**before.scores, **scores}, trial.options())
            findings.notes.append(f"Saved the baseline {save_baseline}.")
        except InputError as error:
            faults.append(str(error))
    elif save_baseline is not None:
        findings.notes.append(f"The baseline {save_baseline} was not written.")
    return auditing.finish(findings, as_json, junit, html, faults)
