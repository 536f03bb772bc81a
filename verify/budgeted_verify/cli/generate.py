"""`budgeted-verify generate`"""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click

from budgeted import InputError, write
from budgeted.cli.console import DONE
from budgeted.errors import printable
from budgeted.formats.documents.json_files import instance_text
from budgeted.model.exact import to_count, to_json
from budgeted_verify.campaign import Campaign
from budgeted_verify.cli import options
from budgeted_verify.documents import Document
from budgeted_verify.generators import FAMILIES, generate
from budgeted_verify.generators.matroids import MATROIDS
from budgeted_verify.generators.numbers import BUDGETS, NUMBERS
from budgeted_verify.generators.planted import PROBLEMS
from budgeted_verify.generators.random_instances import STRUCTURES

_FAMILIES = (
    f"Random families: {', '.join(STRUCTURES)}.\n\n"
    f"Planted families: {', '.join(name for name in FAMILIES if name not in STRUCTURES)}."
)
option = partial(click.option, show_default=True)


@click.command("generate", short_help="Write instances of a named family.", epilog=_FAMILIES)
@click.argument("family", metavar="FAMILY", type=click.Choice(FAMILIES))
@option("--size", type=click.IntRange(0), default=20, help="Elements; about so many if planted.")
@options.seed_option
@option("--count", type=click.IntRange(1), default=1, help="Instances, from consecutive seeds.")
@option(
    "--out",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write FAMILY-SEED.json here instead of printing.",
)
@option("--numbers", type=click.Choice(list(NUMBERS)), help="Random families: profits and costs.")
@option("--budget", type=click.Choice(BUDGETS), help="Random families: the kind of budget.")
@option("--max-number", metavar="N", help="Random families: no profit or cost is larger.")
@option("--kind", type=click.Choice(list(MATROIDS)), help="Random families: the kind of matroid.")
@option("--problem", type=click.Choice(PROBLEMS), help="Planted families: the constraint.")
@options.jobs_option
@options.json_option
def command(
    family: str,
    size: int,
    seed: int,
    count: int,
    out: Path | None,
    max_number: str | None,
    jobs: int,
    as_json: bool,
    **choices: Any,
) -> int:
    """Print an instance file of a FAMILY, or write several. What is not given is drawn."""
    largest = None if max_number is None else to_count(max_number, "--max-number")
    make: Callable[[int], Document] = partial(generate, family, size, largest=largest, **choices)
    if out is None:
        if count > 1:
            raise InputError("several instances need a folder; give --out DIR")
        sys.stdout.writelines(instance_text(make(seed)))
        return DONE
    files = []
    with options.progress_bar("generating", count) as tick:
        for path in Campaign(jobs).run(partial(_save, make, out / family, seed), count):
            files.append(path)
            tick()
    listing = {"format": "budgeted-generated", "version": 1, "family": family, "files": files}
    click.echo(to_json(listing) if as_json else "\n".join(map(printable, files)))
    return DONE


def _save(make: Callable[[int], Document], stem: Path, first_seed: int, index: int) -> str:
    """An equal file may stay, so that a command can be repeated; any other is the user's."""
    document, path = make(first_seed + index), Path(f"{stem}-{first_seed + index}.json")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.read_bytes() != "".join(instance_text(document)).encode():
            raise InputError(f"{path} holds something else; remove it, or give another --out")
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; give another --out") from None
    write(document, path)
    return str(path)
