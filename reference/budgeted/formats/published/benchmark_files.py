"""The formats of published benchmarks: Pisinger's and Jooken's knapsacks, and DIMACS graphs."""

from budgeted.errors import InputError, quoted
from budgeted.formats.tables.delimited import split_lines
from budgeted.formats.tables.table import Table, from_rows
from budgeted.model.exact import to_count, to_fraction

_Row = tuple[int, list[str]]


def read_pisinger(text: str, name: str) -> Table:
    """`n capacity`, then n lines `profit weight`, then perhaps a solution as n zeros and ones."""
    first, *rows = _numbered(text, name)
    size, capacity = _fields(first, name, "n capacity")
    count = to_count(size, f"{name}, line {first[0]}: the number of items")
    if len(rows) == count + 1 and len(rows[-1][1]) == count and set(rows[-1][1]) <= {"0", "1"}:
        rows.pop()
    _require_count(count, len(rows), "items", name)
    for row in rows:
        _fields(row, name, "profit weight")
    budget = to_fraction(capacity, f"{name}, line {first[0]}: the capacity")
    return from_rows(name, ["profit", "cost"], rows, "line", budget=budget, is_knapsack=True)


def read_jooken(text: str, name: str) -> Table:
    """`n`, then n lines `id profit weight`, then the capacity."""
    first, *rows = _numbered(text, name)
    count = to_count(_fields(first, name, "n")[0], f"{name}, line {first[0]}: the number of items")
    if not rows or len(rows[-1][1]) != 1:
        raise InputError(f"{name} does not end with the capacity; it may be truncated")
    last, (capacity,) = rows.pop()
    _require_count(count, len(rows), "items", name)
    for row in rows:
        _fields(row, name, "id profit weight")
    budget = to_fraction(capacity, f"{name}, line {last}: the capacity")
    return from_rows(name, ["id", "profit", "cost"], rows, "line", budget=budget, is_knapsack=True)


def read_dimacs(text: str, name: str) -> Table:
    """`p edge n m`, then m lines `e u v [profit [cost]]`. A profit defaults to 1, a cost to 0."""
    lines = [row for row in _numbered(text, name) if not row[1][0].startswith("c")]
    if not lines or lines[0][1][0] != "p":
        raise InputError(f'{name} does not start with "p edge n m"; add that line')
    first, *rows = lines
    place = f"{name}, line {first[0]}"
    counts = _fields(first, name, "p edge n m")[2:]
    vertices, edges = (to_count(count, f"{place}: a count") for count in counts)
    width = min(max(len(rows[0][1]), 3), 5) if rows else 3
    layout = " ".join(["e", "u", "v", "profit", "cost"][:width])
    for number, row in rows:
        if _fields((number, row), name, layout)[0] != "e":
            raise InputError(f'{name}, line {number} starts with {quoted(row[0])}; give "{layout}"')
        for i in (1, 2):
            vertex = to_count(row[i], f"{name}, line {number}: a vertex")
            if vertex > vertices:
                raise InputError(
                    f"{name}, line {number}: vertex {quoted(vertex)} is past the "
                    f"{quoted(vertices)} that line {first[0]} announces; correct one of them"
                )
            row[i] = str(vertex)
    _require_count(edges, len(rows), "edges", name)
    defaults = ["1", "0"][width - 3 :]
    filled = ((number, row[1:] + defaults) for number, row in rows)
    header = ["u", "v", "profit", "cost"]
    return from_rows(name, header, filled, "line", budget=0 if defaults else None, is_graph=True)


def _numbered(text: str, name: str) -> list[_Row]:
    split = enumerate(map(str.split, split_lines(text, name)), 1)
    return [(number, row) for number, row in split if row]


def _fields(row: _Row, name: str, layout: str) -> list[str]:
    number, found = row
    if len(found) != layout.count(" ") + 1:
        raise InputError(f'{name}, line {number} is {quoted(" ".join(found))}; give "{layout}"')
    return found


def _require_count(announced: int, found: int, what: str, name: str) -> None:
    if found != announced:
        remedy = "it may be truncated, so get a whole copy" if found < announced else "correct one"
        raise InputError(f"{name} announces {quoted(announced)} {what} and has {found}; {remedy}")
