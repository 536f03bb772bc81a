"""A seeded sample of cosmic-ray's mutations."""

import ast
import difflib
from collections import defaultdict
from itertools import islice
from random import Random
from typing import NamedTuple

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

from tests.reach.misses import function_at
from tests.reach.tracing import SOURCE


class Mutation(NamedTuple):
    name: str
    """`file: function: the changed line`."""
    path: str
    source: str
    lines: range | None
    """The changed statement, or None if that runs when the module is imported."""


def sample(paths, size, seed):
    """Places are drawn first, and then one change at each.

    cosmic-ray has eleven changes for each `+`, and most crash at once. Drawn alike, those would
    flatter the result.
    """
    rng, operators = Random(seed), _operators()
    places = [(path, place) for path in paths for place in _places(path, operators).values()]
    rng.shuffle(places)
    mutations = (_mutation(path, *rng.choice(changes)) for path, changes in places)
    return list(islice(filter(_compiles, mutations), size)), len(places)


def _compiles(mutation):
    try:
        ast.parse(mutation.source)
    except SyntaxError:
        return False
    return True


def _operators():
    kinds = map(get_operator, sorted(operator_names()))
    return [kind() for kind in kinds if not kind.arguments()]


def _places(path, operators):
    """For each position outside the annotations, each operator and occurrence that changes it."""
    source, places = path.read_text("utf-8"), defaultdict(list)
    nodes, spans = list(ast_nodes(get_ast(source))), list(_annotations(ast.parse(source)))
    for operator in operators:
        positions = (p for node in nodes for p in operator.mutation_positions(node))
        for occurrence, (start, end) in enumerate(positions):
            if not any(low <= start < high for low, high in spans):
                places[start, end].append((operator, occurrence, start[0]))
    return dict(sorted(places.items()))


def _annotations(tree):
    for node in ast.walk(tree):
        parts = [getattr(node, "annotation", None), getattr(node, "returns", None)]
        if isinstance(node, ast.AnnAssign) and ast.unparse(node.annotation) == "TypeAlias":
            parts.append(node.value)
        for part in filter(None, parts):
            yield (part.lineno, part.col_offset), (part.end_lineno, part.end_col_offset)


def _mutation(path, operator, occurrence, line):
    source = path.read_text("utf-8")
    changed, tree = mutate_code(source, operator, occurrence), ast.parse(source)
    difference = difflib.unified_diff(source.splitlines(), changed.splitlines())
    new = [text[1:] for text in islice(difference, 2, None) if text.startswith("+")]
    text = new[0] if new else "without " + source.splitlines()[line - 1]
    function = function_at(tree, line)
    name = f"{path.relative_to(SOURCE).as_posix()}: {function}: {' '.join(text.split())}"
    statements = (n for n in ast.walk(tree) if isinstance(n, ast.stmt))
    around = [n for n in statements if n.lineno <= line <= n.end_lineno]
    at_import = function == "<module>" or isinstance(around[-1], ast.FunctionDef)
    lines = None if at_import else range(around[-1].lineno, around[-1].end_lineno + 1)
    return Mutation(name, str(path), changed, lines)
