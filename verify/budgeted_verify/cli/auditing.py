"""What the subcommands that judge a solver share: their options, and how they report."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from budgeted.cli.console import CHECK_FAILED, DONE, STOPPED
from budgeted.errors import InputError
from budgeted.model.exact import to_count
from budgeted.runtime.files import write_atomically
from budgeted_verify.audit import baselines
from budgeted_verify.audit.calling.conventions import (
    ANSWERS,
    INPUTS,
    MAX_OUTPUT,
    TIME_LIMIT,
    Convention,
    read_seconds,
)
from budgeted_verify.audit.calling.solvers import ELEMENTS_PER_LIMIT, Solver
from budgeted_verify.audit.findings import AuditFindings
from budgeted_verify.audit.judging import Promise
from budgeted_verify.audit.trials import Trial
from budgeted_verify.cli.options import Command, together
from budgeted_verify.domain import ALL_PROBLEMS, DEEP_ELEMENTS, KINDS, Domain
from budgeted_verify.optima import PROOF_SECONDS
from budgeted_verify.reports import audit_files, audits

EXIT_CODES = {"passed": DONE, "failed": CHECK_FAILED, "stopped": STOPPED, "inconclusive": STOPPED}
SHARED_OPTIONS = ("no_budget", "minimize")
"""Flags for reading a file, which also say what to generate."""
DOMAIN_OPTIONS = [field.name for field in fields(Domain) if field.name not in SHARED_OPTIONS]
_SOLVER_OPTIONS = ["solver", "ratio", "time_limit", "max_output", *baselines.OPTIONS]


def _whole(_context: click.Context, flag: click.Parameter, value: str | None) -> int | None:
    return None if value is None else to_count(value, flag.opts[0])


option = functools.partial(click.option, show_default=True)
promise_options = together(
    option("--ratio", metavar="R", default="1", help="The claim: profit ≥ R · optimum."),
    option(
        "--tolerance",
        metavar="T",
        help="Count a relative miss of at most T, in profit or budget, apart and as no failure.",
    ),
)
proof_option = option(
    "--proof-time",
    metavar="S",
    default=PROOF_SECONDS,
    callback=lambda _context, _option, value: read_seconds(value, "the proof time"),
    help="Seconds to prove one optimum. After that it is known only as an interval.",
)
_solver_options = together(
    option(
        "--command",
        "solver",
        required=True,
        help="The solver, as in './prog {instance}'. Without {instance} it reads stdin.",
    ),
    option("--input", type=click.Choice(INPUTS), help="What it reads.  [default: json]"),
    option(
        "--answer",
        type=click.Choice(ANSWERS),
        help="What it prints.  [default: json, or solution for lp and mps]",
    ),
    option("--persistent", is_flag=True, help="One process takes a case a line, and answers each."),
    promise_options,
    option(
        "--time-limit",
        metavar="S",
        type=float,
        help=f"Seconds for one answer.  [default: {TIME_LIMIT:g}; with --deep, that for each "
        f"{ELEMENTS_PER_LIMIT:,} elements]",
    ),
    option("--max-output", metavar="BYTES", default=MAX_OUTPUT, help="The most it may print."),
)
_domain_options = together(
    option("--deep", is_flag=True, help="The suite that finds most: large and structured cases."),
    option(
        "--problem",
        type=click.Choice(ALL_PROBLEMS),
        help="[default: matching, or what --input states]",
    ),
    option("--min-elements", metavar="N", default=Domain.min_elements),
    option(
        "--max-elements",
        metavar="N",
        type=int,
        help=f"[default: {Domain.max_elements}, or {DEEP_ELEMENTS} with --deep]",
    ),
    option(
        "--max-number",
        metavar="N",
        callback=_whole,
        help=f"No profit, cost or budget is larger.  [default: {Domain.max_number:.0e}]",
    ),
    option("--max-sum", metavar="N", callback=_whole, help="No sum of profits or costs is larger."),
    option("--textbook", is_flag=True, help="Moderate positive integers; each fits, but not all."),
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


def solver_options(command: Command) -> Command:
    """Add the options that say how to run a solver, and pass them on as `calling`."""

    @functools.wraps(command)
    def wrapped(**given: Any) -> Any:
        calling = {name: given.pop(name) for name in _SOLVER_OPTIONS}
        return command(calling=calling, **given)

    return _solver_options(wrapped)


def trial_of(calling: Mapping[str, Any], proof_time: float = PROOF_SECONDS) -> Trial:
    convention = Convention.of(calling["input"], calling["answer"], bool(calling["persistent"]))
    limits = calling["time_limit"], calling["max_output"]
    solver = Solver(calling["solver"], *limits, convention=convention)
    return Trial(solver, Promise.of(calling["ratio"], calling["tolerance"] or 0), proof_time)


def domain_options(command: Command) -> Command:
    """Add the options that narrow the instances, and pass on `deep` and the stated `limits`.

    It goes above `reading_flags`, which declares the `SHARED_OPTIONS`.
    """

    @functools.wraps(command)
    def wrapped(**given: Any) -> Any:
        limits = {name: given.pop(name) for name in DOMAIN_OPTIONS}
        limits |= {name: given[name] for name in SHARED_OPTIONS}
        if limits["problem"] != "matroids":
            refuse(["matroids", "kinds"], "it needs --problem matroids")
        if given["deep"] and limits["max_elements"] is None:
            limits["max_elements"] = DEEP_ELEMENTS
        return command(limits={k: v for k, v in limits.items() if v is not None}, **given)

    return _domain_options(wrapped)


def refuse_reading_flags(reading: object, reason: str) -> None:
    names = [name for name in (*vars(reading), "objective") if name not in SHARED_OPTIONS]
    refuse(names, reason)


def refuse(names: list[str], reason: str) -> None:
    """An option that would have no effect is an error, so that nobody relies on it."""
    context = click.get_current_context()
    for parameter in context.command.params:
        name = parameter.name or ""
        if name in names and context.get_parameter_source(name) is ParameterSource.COMMANDLINE:
            raise InputError(f"{parameter.opts[0]} has no effect here: {reason}")


def finish(
    findings: AuditFindings,
    as_json: bool,
    junit: Path | None,
    html: Path | None,
    faults: Sequence[str] = (),
) -> int:
    """Write the report's files and print it. What cannot be written costs none of the others."""
    faults = list(faults)
    for path, render in ((junit, audit_files.as_junit), (html, audit_files.as_html)):
        try:
            if path is not None:
                write_atomically(path, render(findings))
        except InputError as error:
            faults.append(str(error))
    click.echo(audit_files.as_json(findings) if as_json else audits.as_text(findings))
    if faults:
        raise InputError("\n".join(faults))
    return EXIT_CODES[findings.status]
