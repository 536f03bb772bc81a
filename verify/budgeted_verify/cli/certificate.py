"""`budgeted-verify certificate`: the checker, for an instance in any format that `solve` reads."""

import os
from collections.abc import Mapping
from typing import Any, TypeAlias

import click

from budgeted import InputError, to_document
from budgeted.cli.console import CHECK_FAILED, DONE, STOPPED
from budgeted.cli.flags import reading_flags
from budgeted.errors import printable
from budgeted.formats.collector import no_collection
from budgeted.formats.documents.json_files import load_json
from budgeted.formats.options import Options
from budgeted.formats.reading import load
from budgeted.model.exact import number_text, to_json
from budgeted_verify import checker
from budgeted_verify.cli.options import json_option
from budgeted_verify.vipr.comparison import compare
from budgeted_verify.vipr.viprchk import NotChecked, run_viprchk

_Proved: TypeAlias = checker.Proved | checker.ProvedLeast


@click.command("certificate")
@click.argument("instance")
@click.argument("certificate")
@json_option
@reading_flags
@no_collection()
def command(instance: str, certificate: str, as_json: bool, reading: Options) -> int:
    """Check that CERTIFICATE proves its solution and its bound for INSTANCE.

    Read the instance with the same options as when it was solved. A CERTIFICATE that ends in .vipr
    also needs the program viprchk, on the path or named by VIPRCHK; without it the exit code is 3.
    """
    loaded = load(instance, reading)
    document, is_table = to_document(loaded.instance), loaded.table is not None
    del loaded  # a large table takes more memory than the check

    def report(text: str, version: int = 1, **fields: Any) -> None:
        head = {"format": "budgeted-certificate-check", "version": version}
        click.echo(to_json({**head, **fields}) if as_json else printable(text))

    try:
        if certificate.lower().endswith(".vipr"):
            proved, remark = _check_vipr(document, certificate)
        else:
            proved, remark = checker.check(document, load_json(certificate)), ""
    except checker.Malformed as error:
        raise InputError(printable(f"{certificate} is malformed: {error}")) from None
    except checker.Invalid as error:
        report(f"Rejected: {error}.", accepted=False, reason=str(error))
        if is_table:
            click.echo("The table must be read with the flags that it was solved with.", err=True)
        return CHECK_FAILED
    except NotChecked as error:
        report(f"Inconclusive: {error}.", 2, accepted=False, inconclusive=True, reason=str(error))
        return STOPPED
    version = 1 if isinstance(proved, checker.Proved) and proved.selected is not None else 2
    report(f"Accepted: {_in_words(proved)}.{remark}", version, accepted=True, **proved._asdict())
    return DONE


def _check_vipr(document: Mapping[str, Any], path: str) -> tuple[_Proved, str]:
    """What the file proves, and a sentence on who checked what."""
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"{printable(path)} is read twice, so it must be an ordinary file")
    with open(path, "rb") as stream:
        claim, stated_range, rank_rows = compare(document, stream)
    confirmed = "model is this instance"
    if rank_rows:
        rows = "rank row is" if rank_rows == 1 else f"{rank_rows:,} rank rows are"
        confirmed += f" and its {rows} true"
    try:
        run_viprchk(path, stated_range)
    except NotChecked as error:
        raise NotChecked(
            f"the {confirmed}, but the derivations were not checked: {error}"
        ) from None
    return claim, f" The {confirmed}; viprchk verified the derivations."


def _in_words(proved: _Proved) -> str:
    _, value, bound = proved
    if bound is None:
        return "no solution exists"
    is_least = isinstance(proved, checker.ProvedLeast)
    noun, beyond = ("total", "less") if is_least else ("profit", "more")
    if value is None:
        return f"no solution is shown, and none has a {noun} of {beyond} than {number_text(bound)}"
    if value == bound:
        return f"the solution is optimal, with {'the least ' * is_least}{noun} {number_text(value)}"
    return (
        f"the solution has {noun} {number_text(value)}, "
        f"and none has {beyond} than {number_text(bound)}"
    )
