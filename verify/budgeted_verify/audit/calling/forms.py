"""Reading an answer in each form of `--answer`, and seeing which form an unreadable one has."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted.formats.documents.json_files import parse_json
from budgeted.model.exact import to_fraction
from budgeted.model.result import Result
from budgeted_verify.audit.calling import inputs, replies
from budgeted_verify.audit.calling.conventions import MODELS, Convention
from budgeted_verify.audit.calling.replies import Fault, Reply, SolverAnswer
from budgeted_verify.documents import Document, edges_of

_WORD = re.compile(r"""[^\s,;()\[\]{}"']+""")
_VARIABLE = re.compile(r"^[ \t*]*(?:\d+[ \t]+)?x(\d+)[ \t]+(?:[*=A-Z]+[ \t]+)?(\S+)", re.MULTILINE)
"""A line of a solution file of CBC, GLPK, Gurobi, HiGHS or SCIP: a variable, and its value."""
_EMPTY_MODEL = re.compile(
    r"^(?:(?:solution )?status: +)?(?:integer )?(?:infeasible|empty)", re.IGNORECASE | re.MULTILINE
)
_NOT_SOLVED = re.compile(r"^status: +(?:integer )?undefined", re.IGNORECASE | re.MULTILINE)
_INTEGRALITY = 1e-4
"""Ten times the loosest default among those solvers."""


class _Unknown(InputError):
    """The answer has the right form, but names something that the instance lacks."""


def from_output(data: bytes, document: Document, convention: Convention) -> Reply:
    """Read what a program printed, or a saved answer."""
    text = data.decode("utf-8-sig", "replace")
    reply = _explained(_from_text, text, document, convention)
    if isinstance(reply, Fault) and reply.verdict != "skipped" and text.strip():
        return reply._replace(details=f"printed: {text.strip()[: replies.DETAIL_CHARACTERS]}")
    return reply


def from_returned(value: object, document: Document, convention: Convention) -> Reply:
    """Read what a function returned. In any form but JSON, text is read as if it were printed."""
    if isinstance(value, str) and convention.answer != "json":
        return from_output(value.encode(errors="replace"), document, convention)
    return _explained(_from_object, value, document, convention)


def _explained(
    read: Callable[[Any, Document, Convention], Reply],
    given: object,
    document: Document,
    convention: Convention,
) -> Reply:
    def attempt(form: str) -> Reply:
        try:
            return read(given, document, Convention(convention.input, form))
        except InputError as error:
            verdict = "unknown-element" if isinstance(error, _Unknown) else "malformed"
            return Fault(verdict, str(error))

    if isinstance(given, Iterator):
        given = list(given)
    reply = attempt(convention.answer)
    if isinstance(reply, SolverAnswer) or reply.verdict == "skipped":
        return reply
    if reply.verdict == "unknown-element" and convention.answer == "pairs":
        return reply  # they are pairs, although their numbers could be indices too
    others = ["json", "value", "bits", "pairs", "indices"]
    others += ["solution"] * (convention.input in MODELS)
    fits = [form for form in others if isinstance(attempt(form), SolverAnswer)]
    return reply._replace(fits=["json"] if "json" in fits and read is _from_text else fits)


def _from_text(text: str, document: Document, convention: Convention) -> Reply:
    form, text = convention.answer, text.strip()
    if text.lower() == "infeasible":
        return replies.NO_SOLUTION
    if form == "json" or re.match(r'\{\s*"', text):
        return _from_object(_json_object(text), document, convention)
    if form == "solution":
        return _solution(text, document, convention)
    words = _WORD.findall(text)
    if form == "value":
        if len(words) != 1:
            raise InputError(f"the answer has {len(words)} words; print only one number")
        return SolverAnswer(None, to_fraction(words[0], "the value"))
    if form == "pairs":
        if len(words) % 2:
            raise InputError("the answer has an odd number of words; print two for each pair")
        return _from_object(list(zip(words[::2], words[1::2], strict=True)), document, convention)
    is_joined = form == "bits" and len(words) == 1 and words[0].isdecimal()
    return _from_object(list(words[0]) if is_joined else words, document, convention)


def _json_object(text: str) -> dict[str, Any]:
    remedy = 'print only {"selected": [ids]}, and send logs to stderr'
    if not text:
        raise InputError(f"the answer is empty; {remedy}")
    try:
        value = parse_json(text, "the answer")
    except InputError as error:
        raise InputError(f"{str(error).partition('; ')[0]}; {remedy}") from None
    if not isinstance(value, dict):
        raise InputError(f"the answer is not a JSON object; {remedy}")
    return value


def _from_object(value: object, document: Document, convention: Convention) -> Reply:
    """In every form, a mapping may hold the selection beside claims, or skip the case."""
    form = convention.answer
    fields = value if isinstance(value, Mapping) else {"selected": value}
    selected = fields.get("selected")
    if form == "json" or selected is None or isinstance(value, Result) or replies.is_number(value):
        return replies.from_value(value)
    if form == "value":
        raise InputError(f"the answer is {quoted(value)}; give one number")
    if isinstance(selected, str | bytes | Mapping) or not isinstance(selected, Iterable):
        raise InputError(f"the answer is {quoted(selected)}; give a list")
    ids = _READERS[form](list(selected), document, convention.input)
    return replies.from_value({**fields, "selected": ids})


def _ids_in_order(document: Document, input: str) -> list[str]:
    elements = inputs.cells_in_order(document) if input == "matrix" else document["elements"]
    return [str(element["id"]) for element in elements]


def _whole(item: object, what: str) -> int:
    if type(item) is int:
        return item
    number = to_fraction({"true": 1, "false": 0}.get(str(item).lower(), item), what)
    if number.denominator != 1:
        raise InputError(f"{what} is {quoted(item)}; give a whole number")
    return number.numerator


def _indices(items: list[Any], document: Document, input: str) -> list[str]:
    ids, indices = _ids_in_order(document, input), [_whole(item, "an index") for item in items]
    for index in indices:
        if not 0 <= index < len(ids):
            raise _Unknown(f"no element has the index {quoted(index)}; count {len(ids)} from 0")
    return [ids[index] for index in indices]


def _bits(items: list[Any], document: Document, input: str) -> list[str]:
    ids, bits = _ids_in_order(document, input), [_whole(item, "a bit") for item in items]
    if len(bits) != len(ids) or not set(bits) <= {0, 1}:
        raise InputError(f"the answer is not a 0 or a 1 for each of the {len(ids)} elements")
    return [id_ for id_, bit in zip(ids, bits, strict=True) if bit]


def _pairs(items: list[Any], document: Document, input: str) -> list[str]:
    """Of parallel edges, a pair means the best that is not yet taken."""
    edges = edges_of(document)
    if edges is None:
        raise InputError("pairs name edges, and the instance is no graph")
    first, second = inputs.vertex_labels(edges, input)
    key = tuple if input == "matrix" else frozenset
    sign = -1 if document.get("sense") == "min" else 1
    between = defaultdict(list)
    for element in sorted(document["elements"], key=lambda e: (sign * e["profit"], -e["cost"])):
        u, v = edges[element["id"]]
        between[key((first[u], second[v]))].append(str(element["id"]))
    ids = []
    for item in items:
        is_sequence = isinstance(item, Iterable) and not isinstance(item, str)
        if len(ends := list(map(str, item)) if is_sequence else []) != 2:
            raise InputError(f"the answer holds {quoted(item)}; give pairs of vertices")
        if not (parallel := between[key(ends)]):
            raise _Unknown(f"the instance has no edge from {quoted(ends[0])} to {quoted(ends[1])}")
        ids.append(parallel.pop() if len(parallel) > 1 else parallel[0])
    return ids


def _variables(items: list[Any], document: Document, input: str) -> list[str]:
    """A model calls element i x(i+1). Anything else is left to be judged as an id."""
    named = {f"x{i}": id_ for i, id_ in enumerate(_ids_in_order(document, input), 1)}
    return [named.get(item, item) if isinstance(item, str) else item for item in items]


def _solution(text: str, document: Document, convention: Convention) -> Reply:
    """A MILP solver's solution file. Later values of a variable are duals, and are ignored."""
    if _EMPTY_MODEL.search(text):
        return replies.NO_SOLUTION
    values = dict(reversed(_VARIABLE.findall(text)))
    if _NOT_SOLVED.search(text) or not (values or re.search("objective", text, re.IGNORECASE)):
        raise InputError('the answer is no solution file, with lines such as "x3 1"')
    chosen = []
    for number, shown in reversed(values.items()):
        value = to_fraction(shown, f"x{number}")
        if min(abs(value), abs(value - 1)) > _INTEGRALITY:
            raise InputError(f"x{number} is {shown}, which is neither 0 nor 1")
        chosen += [f"x{number}"] * round(value)
    return _from_object(chosen, document, convention)


_READERS = {"indices": _indices, "bits": _bits, "pairs": _pairs, "solution": _variables}
