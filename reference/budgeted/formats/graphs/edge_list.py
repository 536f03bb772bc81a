"""Lines like `a b {'profit': 3, 'cost': 2}`, as `networkx.write_edgelist` writes them."""

import ast
import re
import warnings

from budgeted.errors import InputError, quoted
from budgeted.formats.graphs.graph_table import Edge, graph_table
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.size_limits import MAX_DEPTH, MAX_VALUES, require_at_most
from budgeted.formats.tables.table import Table

_EDGE_LINE = re.compile(r"(\([^()]*\)|\S+) (\([^()]*\)|\S+) (\{.*)")
_LONGEST_LINE = 100_000


def likeness(file: InputFile) -> Likeness:
    return file.likeness(r"(#.*\n)*+[^{\n]+ \{['}]")


def read(file: InputFile) -> Table:
    require_at_most(MAX_VALUES, file.data.count(b":"), "values", file.name)
    lines = enumerate(file.lines(), 1)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="<unknown>")  # on escapes in the users' text
        edges = [
            _edge(line, f"{file.name}, line {number}")
            for number, line in lines
            if line.strip() and not line.startswith("#")
        ]
    return graph_table(file.name, edges, [], {})


def _edge(line: str, place: str) -> Edge:
    require_at_most(_LONGEST_LINE, len(line), "characters", place)
    if len(line) > 2 * MAX_DEPTH:
        depth = 0
        for token in re.findall(r"""'[^']*'|"[^"]*"|[][(){}]""", line):
            depth += (token in "[({") - (token in "])}")
            require_at_most(MAX_DEPTH, depth, "levels of nesting", place)
    try:
        if not (parts := _EDGE_LINE.fullmatch(line)):
            raise ValueError("give two nodes without spaces, then their attributes")
        u, v, attributes = parts.groups()
        # NumPy scalars are written as calls: np.int64(3).
        return u, v, dict(ast.literal_eval(re.sub(r"\bnp\.\w+\(", "(", attributes)))
    except (ValueError, TypeError, SyntaxError, RecursionError, OverflowError) as error:
        raise InputError(
            f"{place} cannot be read as an edge list ({quoted(error, 150)}); correct that line"
        ) from None
