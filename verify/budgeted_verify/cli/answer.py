"""`budgeted-verify answer`"""

import click

import budgeted
from budgeted.cli.console import CHECK_FAILED, DONE, STOPPED
from budgeted.cli.flags import reading_flags
from budgeted.errors import InputError
from budgeted.formats.documents.json_files import load_json
from budgeted.formats.options import Options
from budgeted.formats.reading import load
from budgeted.formats.source import read_bytes
from budgeted.model.exact import to_json
from budgeted_verify import checker, optima
from budgeted_verify.audit import replies
from budgeted_verify.audit.judging import Judgement, judge, read_ratio
from budgeted_verify.cli import auditing, options
from budgeted_verify.documents import Document
from budgeted_verify.reports import printable


@click.command("answer", short_help="Judge one saved answer.")
@click.argument("instance")
@click.argument("answer")
@auditing.ratio_option
@click.option("--certificate", metavar="FILE", help="Take the optimum from this proof.")
@auditing.proof_option
@options.json_option
@reading_flags
def command(
    instance: str,
    answer: str,
    ratio: str,
    certificate: str | None,
    proof_time: float,
    as_json: bool,
    reading: Options,
) -> int:
    """Judge ANSWER, a file with {"selected": [ids]} or - for stdin, against INSTANCE's optimum."""
    claimed = read_ratio(ratio)
    document = budgeted.to_document(load(instance, reading).instance)
    known = None if certificate is None else _proved(document, certificate)
    judgement = judge(
        checker.Model(document),
        replies.from_text(read_bytes(answer)),
        claimed,
        lambda: known or optima.optimum(document, time_limit=proof_time),
    )
    text = f"{judgement.verdict}: {judgement.message}"
    click.echo(_as_json(judgement) if as_json else printable(text))
    return {"pass": DONE, "inconclusive": STOPPED}.get(judgement.verdict, CHECK_FAILED)


def _proved(document: Document, path: str) -> optima.Known:
    try:
        return optima.Known(*checker.check(document, load_json(path)))
    except (checker.Invalid, checker.Malformed) as error:
        cause = printable(f"{path} is no proof for this instance ({error})")
        raise InputError(f"{cause}; leave out --certificate to solve it afresh") from None


def _as_json(judgement: Judgement) -> str:
    known = judgement.optimum
    return to_json(
        {
            "format": "budgeted-judgement",
            "version": 1,
            "verdict": judgement.verdict,
            "message": judgement.message,
            "profit": judgement.profit,
            "ratio": judgement.ratio,
            "best_profit": known and known.profit,
            "upper_bound": known and known.upper_bound,
        }
    )
