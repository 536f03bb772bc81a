"""`budgeted-verify certificate`: the checker, for an instance in any format that `solve` reads."""

import click

from budgeted import InputError, to_document
from budgeted.cli.console import CHECK_FAILED, DONE
from budgeted.cli.flags import reading_flags
from budgeted.errors import printable
from budgeted.formats.documents.json_files import load_json
from budgeted.formats.options import Options
from budgeted.formats.reading import load
from budgeted.model.exact import number_text, to_json
from budgeted_verify import checker
from budgeted_verify.cli.options import json_option

_HEADER = {"format": "budgeted-certificate-check", "version": 1}


@click.command("certificate")
@click.argument("instance")
@click.argument("certificate")
@json_option
@reading_flags
def command(instance: str, certificate: str, as_json: bool, reading: Options) -> int:
    """Check that CERTIFICATE proves its solution and its bound for INSTANCE.

    Read the instance with the same options as when it was solved.
    """
    loaded = load(instance, reading)
    document, is_table = to_document(loaded.instance), loaded.table is not None
    del loaded  # a large table takes more memory than the check
    try:
        proved = checker.check(document, load_json(certificate))
    except checker.Malformed as error:
        raise InputError(printable(f"{certificate} is malformed: {error}")) from None
    except checker.Invalid as error:
        verdict = {**_HEADER, "accepted": False, "reason": str(error)}
        click.echo(to_json(verdict) if as_json else printable(f"Rejected: {error}."))
        if is_table:
            click.echo("The table must be read with the flags that it was solved with.", err=True)
        return CHECK_FAILED
    profit, bound = number_text(proved.profit), number_text(proved.upper_bound)
    if as_json:
        click.echo(to_json({**_HEADER, "accepted": True, **proved._asdict()}))
    elif profit == bound:
        click.echo(f"Accepted: the solution is optimal, with profit {profit}.")
    else:
        click.echo(f"Accepted: the solution has profit {profit}, and none has more than {bound}.")
    return DONE
