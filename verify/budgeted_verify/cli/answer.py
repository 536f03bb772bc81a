"""`budgeted-verify answer`"""

from dataclasses import replace

import click

from budgeted.cli.console import CHECK_FAILED, DONE, STOPPED
from budgeted.cli.flags import reading_flags
from budgeted.errors import InputError
from budgeted.formats.documents.json_files import load_json
from budgeted.formats.options import Options
from budgeted.formats.reading import load
from budgeted.formats.source import read_bytes
from budgeted.model.exact import to_json
from budgeted_verify import checker, optima
from budgeted_verify.audit.answers import Question
from budgeted_verify.audit.calling import forms
from budgeted_verify.audit.calling.conventions import ANSWERS, Convention
from budgeted_verify.audit.judging import Judgement, Promise
from budgeted_verify.cli import auditing, options
from budgeted_verify.documents import Document
from budgeted_verify.reports import printable


@click.command("answer", short_help="Judge one saved answer.")
@click.argument("instance")
@click.argument("answer")
@click.option("--answer", "form", type=click.Choice(ANSWERS), help="The form of ANSWER.")
@auditing.promise_options
@click.option("--certificate", metavar="FILE", help="Take the optimum from this proof.")
@auditing.proof_option
@options.json_option
@reading_flags
def command(
    instance: str,
    answer: str,
    form: str | None,
    ratio: str,
    tolerance: str | None,
    certificate: str | None,
    proof_time: float,
    as_json: bool,
    reading: Options,
) -> int:
    """Judge ANSWER, a file with {"selected": [ids]} or - for stdin, against INSTANCE's optimum."""
    promise = Promise.of(ratio, tolerance or 0)
    question = Question.of(load(instance, reading).instance, proof_time)
    if certificate is not None:
        known = _proved(question.document, certificate)
        question = replace(question, optimum=lambda: known)
    reply = forms.from_output(read_bytes(answer), question.listed, Convention.of(None, form))
    judgement = question.judge(reply, promise)
    shown = [judgement.details] if judgement.verdict == "malformed" and judgement.details else []
    text = "\n".join([f"{judgement.verdict}: {judgement.message}", *shown])
    click.echo(_as_json(judgement, question.document) if as_json else printable(text))
    if judgement.failed:
        return CHECK_FAILED
    return STOPPED if judgement.verdict in ("inconclusive", "skipped") else DONE


def _proved(document: Document, path: str) -> optima.Known:
    try:
        return optima.proved(document, load_json(path))
    except (checker.Invalid, checker.Malformed) as error:
        cause = printable(f"{path} is no proof for this instance ({error})")
        raise InputError(f"{cause}; leave out --certificate to solve it afresh") from None


def _as_json(judgement: Judgement, document: Document) -> str:
    known, minimizes = judgement.optimum, document.get("sense") == "min"
    return to_json(
        {
            "format": "budgeted-judgement",
            "version": 2 if minimizes else 1,
            "verdict": judgement.verdict,
            "message": judgement.message,
            "profit": judgement.profit,
            "ratio": judgement.ratio,
            "best_profit": known and known.profit,
            "lower_bound" if minimizes else "upper_bound": known and known.bound,
        }
    )
