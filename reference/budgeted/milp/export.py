"""The MILP of an instance as an LP or MPS file, with every digit.

PuLP's writers keep 12 or 13 digits, which changes the problem. MPS has no way to maximise that
every solver reads, so an MPS file always minimises.
"""

import json
import math
import warnings
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from budgeted.constraints.intersection import Intersection
from budgeted.constraints.matroid import Matroid
from budgeted.errors import InputError, InputWarning
from budgeted.milp.formulations import Formulation, Row, Variable, formulate
from budgeted.model.exact import number_text
from budgeted.model.instance import Instance

_MAX_TESTS = 300_000
"""The most independence tests spent on listing the flats of a matroid."""
_FLOAT_TROUBLE = 10**15
"""HiGHS refuses a coefficient of this size."""
_TINY = Fraction(1, 1000)
"""A row with no larger number is scaled up, or it would drown in tolerances of 10⁻⁶."""
_LONGEST_LABEL = 200
"""In a comment. Some readers have a fixed buffer for a line."""
_MPS_SENSES = {"<=": "L", ">=": "G", "=": "E"}


class _TextRow(NamedTuple):
    name: str
    terms: list[tuple[int, str]]
    sense: str
    limit: str


class _Model(NamedTuple):
    comments: list[str]
    names: list[str]
    variables: Sequence[Variable]
    minimize: bool
    objective: _TextRow
    rows: list[_TextRow]


def lp_text(instance: Instance) -> Iterator[str]:
    """The CPLEX LP format."""
    return (line + "\n" for line in _lp_lines(_model(instance, instance.minimize)))


def mps_text(instance: Instance) -> Iterator[str]:
    """The free MPS format. A profit to maximise is written as its negative, to minimise."""
    return (line + "\n" for line in _mps_lines(_model(instance, minimize=True)))


def _model(instance: Instance, minimize: bool) -> _Model:
    """Element i is x(i+1). Ids appear only in comments, as JSON strings, so any id is safe."""
    problem = instance.problem
    model = formulate(problem.restrict(problem.constraint.without_loops(problem.elements)))
    if isinstance(problem.constraint, Intersection):
        for which in model.unstated:
            _add_rank_rows(model, problem.constraint.matroids[which], which)
    if not model.variables:  # neither format can do without one
        model.new_variable(0)
    names = [f"x{e + 1}" for e in model.elements]
    names += [f"y{i + 1}" for i in range(len(model.variables) - len(names))]
    comments = ["Written by budgeted. A variable x is 1 if its element is chosen."]
    if minimize != instance.minimize:
        comments.append("The objective is minus the profit, and is to be minimised.")
    profits = Row(list(enumerate(model.profit)), "<=", 0)
    name, row = ("obj", _negated(profits)) if minimize else ("profit", profits)
    objective = _in_units(name, row, instance.profit_scale, comments)
    rows = list(_weighted_rows(instance, model, comments))
    rows += [_in_units(f"r{i}", row, 1, comments) for i, row in enumerate(model.rows, 1)]
    comments += (f"x{e + 1} = {_meaning(instance, e)}" for e in model.elements)
    return _Model(comments, names, model.variables, minimize, objective, rows)


def _weighted_rows(
    instance: Instance, model: Formulation, comments: list[str]
) -> Iterator[_TextRow]:
    rows = iter(model.weighted)
    yield _in_units("budget", next(rows), instance.cost_scale, comments)
    for i, limit in enumerate(instance.problem.limits, 1):
        comments.append(f"limit{i} = {_label(limit.name)}")
        yield _in_units(f"limit{i}", next(rows), limit.scale, comments)
    for i, demand in enumerate(rows, 1):
        yield _in_units(f"d{i}", _negated(demand), 1, comments)._replace(sense=">=")


def _negated(row: Row) -> Row:
    return Row([(i, -a) for i, a in row.terms], row.sense, -row.limit)


def _meaning(instance: Instance, element: int) -> str:
    if instance.copies is None:
        return _label(instance.names[element])
    ids, row, amount = instance.copies
    return f"{amount[element]} of {_label(str(ids[row[element]]))}"


def _label(text: str) -> str:
    shown = json.dumps(text)
    return shown[:_LONGEST_LABEL] + "..." * (len(shown) > _LONGEST_LABEL)


def _in_units(name: str, row: Row, scale: int, comments: list[str]) -> _TextRow:
    """A row in the user's units, times a factor if its decimals are endless or tiny."""
    divisor = math.gcd(scale, 10 ** scale.bit_length())
    largest = max((abs(coefficient) for _, coefficient in row.terms), default=0)
    if 0 < largest < _TINY * divisor:
        divisor = 10 ** (len(str(largest)) - 1)
    if divisor != scale:
        factor = _label(number_text(Fraction(scale, divisor))).strip('"')
        comments.append(f"The {name} row is multiplied by {factor}, to clear fractions.")
    if largest >= _FLOAT_TROUBLE * divisor:
        message = f"the {name} row has a number of 1e15 or more, which solvers may refuse or round"
        warnings.warn(message, InputWarning, stacklevel=2)

    def text(number: int) -> str:
        return str(number) if divisor == 1 else number_text(Fraction(number, divisor))

    terms = [(variable, text(coefficient)) for variable, coefficient in row.terms]
    return _TextRow(name, terms or [(0, "0")], row.sense, text(row.limit))


def _add_rank_rows(model: Formulation, matroid: Matroid, which: int) -> None:
    """Allow each flat at most its rank, which describes any matroid (Edmonds)."""
    flats: dict[tuple[int, ...], list[int]] = {(): []}
    tests = 0
    while flats:
        larger: dict[tuple[int, ...], list[int]] = {}
        for flat, basis in flats.items():
            model.at_most(len(basis), flat)
            covered = set(flat)
            for element in model.elements:
                if element in covered:
                    continue
                if (tests := tests + len(model.elements)) > _MAX_TESTS:
                    raise InputError(
                        f"matroid {which + 1} has no compact formulation and too many rank "
                        "inequalities to list; convert to JSON, or solve with --method milp"
                    )
                closure = _closure(matroid, [*basis, element], model.elements)
                larger.setdefault(closure, [*basis, element])
                covered.update(closure)
        flats = larger


def _closure(matroid: Matroid, basis: list[int], elements: Iterable[int]) -> tuple[int, ...]:
    held = matroid.holding(basis)
    return tuple(e for e in elements if e in basis or not held.can_add(e))


def _lp_lines(model: _Model) -> Iterator[str]:
    def expression(row: _TextRow) -> Iterator[str]:
        signed = (("- " + c[1:] if c[0] == "-" else "+ " + c, i) for i, c in row.terms)
        return _wrapped([f"{row.name}:", *(f"{c} {model.names[i]}" for c, i in signed)])

    yield from (f"\\ {comment}" for comment in model.comments)
    yield "Minimize" if model.minimize else "Maximize"
    yield from expression(model.objective)
    yield "Subject To"
    for row in model.rows:
        *lines, last = expression(row)
        yield from [*lines, f"{last} {row.sense} {row.limit}"]
    variables = list(zip(model.names, model.variables, strict=True))
    yield "Bounds"
    yield from (f" 0 <= {name} <= {variable.upper}" for name, variable in variables)
    if integers := [name for name, variable in variables if variable.is_integer]:
        yield "Generals"
        yield from _wrapped(integers)
    yield "End"


def _wrapped(words: Iterable[str]) -> Iterator[str]:
    line = ""
    for word in words:
        if line and len(line) + len(word) > 90:
            yield line
            line = " "
        line += " " + word
    yield line


def _mps_lines(model: _Model) -> Iterator[str]:
    entries: list[list[str]] = [[] for _ in model.names]
    for row in [model.objective, *model.rows]:
        for i, coefficient in row.terms:
            entries[i].append(f"{row.name:<9} {coefficient}")
    yield from (f"* {comment}" for comment in model.comments)
    yield from ["NAME          budgeted", "ROWS", f" N  {model.objective.name}"]
    yield from (f" {_MPS_SENSES[row.sense]}  {row.name}" for row in model.rows)
    yield "COLUMNS"
    for is_integer in (True, False):
        if is_integer:
            yield "    MARKER    'MARKER'                 'INTORG'"
        for name, variable, listed in zip(model.names, model.variables, entries, strict=True):
            if variable.is_integer == is_integer:
                yield from (f"    {name:<9} {entry}" for entry in listed)
        if is_integer:
            yield "    MARKER    'MARKER'                 'INTEND'"
    yield "RHS"
    yield from (f"    RHS       {row.name:<9} {row.limit}" for row in model.rows)
    yield "BOUNDS"
    for name, variable in zip(model.names, model.variables, strict=True):
        yield f" UP BOUND     {name:<9} {variable.upper}"
    yield "ENDATA"
