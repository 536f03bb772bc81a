"""PrefLib's weighted matching data: a line `source,target,weight` for each arc.

As in every graph file, an arc is an edge. `--bipartite` keeps sources and targets apart, and
`--format wmd-swaps` keeps only the pairs with arcs both ways, worth the two weights together.
"""

import re
import warnings
from dataclasses import replace
from fractions import Fraction

from budgeted.errors import InputError, InputWarning, quoted
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.published.number_lines import Line, require_count
from budgeted.formats.tables.matrix import untouched
from budgeted.formats.tables.table import Table, from_rows, pair_ids
from budgeted.model.exact import number_text, to_fraction


def likeness(file: InputFile) -> Likeness:
    if file.ending == "wmd" and re.match(r"\s*(#|\d+ *, *\d+ *\n)", file.head):
        return Likeness.SURE
    return file.likeness(r"(#.*\n\s*)*?# *DATA TYPE: *wmd")


def read(file: InputFile) -> Table:
    name, options = file.name, file.options
    vertices, arcs = _vertices_and_arcs(file)
    if options.format == "wmd-swaps":
        arcs = _swaps(name, arcs)
    elif not options.bipartite:
        message = (
            f"{name}: directions are ignored, so each arc is an edge; --format wmd-swaps pairs "
            "only those with arcs both ways, and --bipartite keeps sources and targets apart"
        )
        warnings.warn(message, InputWarning, stacklevel=2)
    table = from_rows(name, ["source", "target", "weight"], arcs, "line")
    tails, heads, _ = table.columns
    isolated = {"u": untouched(vertices, tails, heads)}
    if options.bipartite:
        isolated = {"u": untouched(vertices, tails), "v": untouched(vertices, heads)}
    return replace(
        table,
        header=["id", *table.header],
        columns=[pair_ids(tails, heads), *table.columns],
        roles={"profit": 3},
        isolated=isolated,
        is_graph=not options.bipartite,
    )


def _vertices_and_arcs(file: InputFile) -> tuple[list[str], list[Line]]:
    name, announced = file.name, None
    vertices: list[str] = []
    rows: list[Line] = []
    for number, line in enumerate(file.lines(), 1):
        if not line.lstrip().startswith("#"):
            if line.strip():
                rows.append((number, [cell.strip() for cell in line.split(",", 3)]))
        elif found := re.match(r"\s*# *ALTERNATIVE NAME (\d+)", line):
            vertices.append(found[1])
        elif found := re.match(r"\s*# *NUMBER EDGES: *(\d{1,18})\b", line):
            announced = int(found[1])
    if rows and re.fullmatch(r"[0-9]{1,18},[0-9]{1,18}", ",".join(rows[0][1])):
        # The layout before 2022: `n,m`, then a line that names each vertex. Its arcs count from 0.
        count, announced = map(int, rows[0][1])
        require_count(count, min(count, len(rows) - 1), "vertices", name)
        rows = rows[count + 1 :]
        first = 0 if any("0" in row[:2] for _, row in rows) else 1
        vertices = list(map(str, range(first, first + count)))
    for number, row in rows:
        if len(row) != 3:
            shown = quoted(",".join(row))
            raise InputError(f'{name}, line {number} is {shown}; give "source,target,weight"')
    if announced is not None:
        require_count(announced, len(rows), "edges", name)
    return vertices, rows


def _swaps(name: str, arcs: list[Line]) -> list[Line]:
    weights: dict[tuple[str, str], Fraction] = {}
    swaps = []
    for number, (source, target, word) in arcs:
        weight = to_fraction(word, f"{name}, line {number}: the weight")
        if (back := weights.get((target, source))) is not None:
            swaps.append((number, [target, source, number_text(weight + back)]))
        weights[source, target] = weight
    return swaps
