"""The `budgeted` command."""

from collections.abc import Sequence
from pathlib import PurePath
from typing import Any

import click

from budgeted import methods
from budgeted.cli.console import DONE, INFEASIBLE, STOPPED
from budgeted.cli.flags import reading_flags
from budgeted.cli.outputs import Outputs, save
from budgeted.cli.progress import progress_line
from budgeted.cli.rows import chosen_csv
from budgeted.cli.signals import stopping_gently
from budgeted.cli.summary import summary
from budgeted.cli.terms import objective_name
from budgeted.errors import InputError, printable, quoted
from budgeted.formats.documents.json_files import instance_text
from budgeted.formats.options import Options
from budgeted.formats.reading import Loaded, load
from budgeted.model.result import Result
from budgeted.runtime.files import check_outputs, require_replaceable

_TARGETS = ("json", "lp", "mps")
_LARGE_TABLE = 10_000


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="budgeted")
def budgeted() -> None:
    """Choose the most profitable matching, or common independent set, within a budget.

    \b
    budgeted solve pairs.csv --budget 100
    budgeted solve pairs.csv --budget 100 --gap 0.01 --output chosen.csv
    budgeted solve costs.csv --matrix --minimize --perfect
    budgeted solve players.csv --budget 100 --exactly 11 --at-most-per club=3
    budgeted convert pairs.csv model.lp --budget 100

    Exit codes: 0 done, 2 bad input or usage, 3 stopped by a limit or Ctrl-C, 4 no solution.
    """


@budgeted.command()
@click.argument("file")
@click.option(
    "--method",
    type=click.Choice(methods.METHODS, case_sensitive=False),
    metavar="NAME",
    help=f"{', '.join(methods.METHODS)}.  [certified]",
)
@click.option("--gap", metavar="G", help="Get within G of the optimum; 0.01 is 1%.  [0]")
@click.option("--epsilon", metavar="E", help="Run the paper's scheme: at least 1-8E of it.")
@click.option("--literal", is_flag=True, help="Run the paper's scheme with no pruning.")
@click.option("--max-size", type=int, metavar="K", help="For fpt: compete with K elements.")
@click.option("--time-limit", metavar="S", help="Stop solving after S seconds.")
@click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
@click.option("-o", "--output", metavar="OUT", help="Save the rows (.csv, .tsv) or result (.json).")
@click.option("--certificate", metavar="OUT", help="Save the proof: JSON, or VIPR for OUT.vipr.")
@click.option(
    "--certificate-version",
    type=int,
    metavar="N",
    help="1 searches without sweeps, for an older copy of the checker.",
)
@click.option("--plot", metavar="OUT.svg", help="Draw a small instance with its solution.")
@reading_flags
def solve(
    file: str,
    reading: Options,
    as_json: bool,
    output: str | None,
    certificate: str | None,
    plot: str | None,
    **settings: Any,
) -> int:
    """Solve the instance in FILE, and bound the optimum.

    FILE is a table with the columns u, v, profit and cost (CSV or xlsx), an instance file (JSON),
    a matrix, a graph or a benchmark file. It may be gzipped, and - is standard input.
    """
    kind = _check_solve_outputs(output, certificate, plot, settings)
    check_outputs([output, certificate, plot], [file, reading.capacities, reading.cost_matrix])
    if certificate is not None and certificate.lower().endswith(".vipr"):
        require_replaceable(certificate, ".vipr", "VER ")
    else:
        require_replaceable(certificate, ".json", "budgeted-certificate")
    if output == "-" and as_json:
        raise InputError("--output - and --json would both print; drop one")
    loaded = load(file, reading)
    if len(loaded.instance.ids) > _LARGE_TABLE and kind not in ("csv", "tsv"):
        loaded = loaded._replace(table=None)  # its text takes more memory than the instance
    if plot is not None:
        from budgeted.cli import plot as drawing

        drawing.require_drawable(loaded.instance)
    outputs = Outputs()
    with stopping_gently():
        with progress_line(objective_name(loaded.instance)) as progress:
            result = methods.solve(loaded.instance, progress=progress, **settings)
        if output is not None:
            outputs.attempt(lambda: save(output, [_saved_text(loaded, result, kind)]))
        if output != "-":
            is_lost = bool(outputs.failures)  # then the summary must show every row
            answer = result.to_json() if as_json else summary(loaded, result, every_row=is_lost)
            outputs.attempt(lambda: click.echo(answer))
        elif result.selected is None:
            click.echo(summary(loaded, result), err=True)
    if plot is not None:
        outputs.attempt(lambda: save(plot, [drawing.plot(loaded.instance, result)]))
    if certificate is not None:
        outputs.attempt(lambda: _save_certificate(result, certificate, as_json or output == "-"))
    outputs.report()
    return {"stopped": STOPPED, "infeasible": INFEASIBLE}.get(result.status, DONE)


def _saved_text(loaded: Loaded, result: Result, kind: str | None) -> str:
    return result.to_json() + "\n" if kind == "json" else chosen_csv(loaded, result, kind == "tsv")


def _save_certificate(result: Result, path: str, is_output_taken: bool) -> None:
    for note in result.write_certificate(path) or ():
        click.echo(f"Note: {printable(note)}", err=is_output_taken)


def _check_solve_outputs(
    output: str | None, certificate: str | None, plot: str | None, settings: dict[str, Any]
) -> str | None:
    """Refuse outputs that the run could not give, and return the format of `output`."""
    scheme = settings["epsilon"] is not None or settings["literal"]
    if certificate is not None and (scheme or settings["method"] not in (None, "certified")):
        raise InputError("only the certified method gives a proof; use it, or drop --certificate")
    if certificate == "-":
        raise InputError("--certificate needs a file; give its name")
    if plot is not None and PurePath(plot).suffix.lower() != ".svg":
        raise InputError(f"--plot is {quoted(plot)}; give a name that ends in .svg")
    return None if output is None else _kind(output, ("csv", "tsv", "json"))


@budgeted.command()
@click.argument("file")
@click.argument("out", required=False)
@click.option("-o", "--output", metavar="OUT", help="The same as the argument OUT.")
@click.option(
    "--to",
    type=click.Choice(_TARGETS, case_sensitive=False),
    help="The format to write.  [the ending of OUT, or json]",
)
@reading_flags
def convert(
    file: str, out: str | None, output: str | None, to: str | None, reading: Options
) -> None:
    """Write FILE as an instance file, or as an LP or MPS model with every digit.

    Without OUT it goes to standard output. The ids and vertices are those that `solve` uses with
    the same flags.
    """
    if out is not None and output is not None:
        raise InputError("the output is named twice; give OUT or --output")
    target = out or output or "-"
    kind = to or _kind(target, _TARGETS, ", or give --to")
    check_outputs([target], [file, reading.capacities, reading.cost_matrix])
    instance = load(file, reading).instance
    if kind == "json":
        save(target, instance_text(instance))
    else:
        from budgeted.milp.export import lp_text, mps_text

        save(target, lp_text(instance) if kind == "lp" else mps_text(instance))


def _kind(path: str, kinds: Sequence[str], other_remedy: str = "") -> str:
    """The format that a path's ending asks for. Without an ending it is the first."""
    kind = PurePath(path).suffix.lower().removeprefix(".") or kinds[0]
    if kind not in kinds:
        endings = ", ".join(f".{kind}" for kind in kinds)
        raise InputError(f"cannot write {quoted(path)}; end the name in {endings}{other_remedy}")
    return kind
