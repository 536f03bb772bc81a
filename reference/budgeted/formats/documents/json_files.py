"""JSON files with every digit: reading them safely, and writing instance files."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from budgeted.errors import InputError, quoted
from budgeted.formats.documents.document import to_document
from budgeted.formats.size_limits import MAX_DEPTH, MAX_VALUES, require_at_most
from budgeted.formats.source import decode, name_of, read_bytes
from budgeted.model.exact import MAX_DIGITS, to_json
from budgeted.model.instance import Instance
from budgeted.runtime.files import FilePath, write_atomically


def load_json(path: FilePath) -> Any:
    """`parse_json` of a file, which may be gzipped, or of standard input for "-"."""
    name = name_of(path)
    return parse_json(decode(read_bytes(path), name), name)


def parse_json(text: str, name: str) -> Any:
    """Parse JSON, with a `Decimal` for each number that is not an integer.

    Bad syntax, a repeated key and input past the limits raise an `InputError` that names `name`.
    """
    require_at_most(MAX_VALUES, text.count(",") + text.count("["), "values", name)
    try:
        value = json.loads(
            text, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_object
        )
        too_deep = _depth(value) > MAX_DEPTH
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: {_syntax_fault(error)}") from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except (ValueError, ArithmeticError):
        raise InputError(
            f"{name}: a number has more than {MAX_DIGITS} digits; round it or change its unit"
        ) from None
    except RecursionError:
        too_deep = True
    if too_deep:
        raise InputError(f"{name} is nested more than {MAX_DEPTH} levels deep; flatten it")
    return value


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        owner = f"element {quoted(found['id'])}" if "id" in found else "one object"
        raise InputError(f"the key {quoted(key)} appears twice in {owner}; keep one")
    return found


def _depth(value: object) -> int:
    depth, level = 0, [value]
    while nested := [item for item in level if type(item) is list or type(item) is dict]:
        depth += 1
        level = [x for item in nested for x in (item.values() if type(item) is dict else item)]
    return depth


def _syntax_fault(error: json.JSONDecodeError) -> str:
    rest = error.doc[error.pos :].strip()
    if not rest or (error.msg.startswith("Unterminated") and "\n" not in rest):
        return "the JSON ends too early; the file may be truncated, so get a whole copy"
    return (
        f"not valid JSON at column {error.colno} ({error.msg.removesuffix(' at')}), "
        f"near {quoted(rest, 20)}; correct it"
    )


def write(instance: Instance | Mapping[str, Any], path: FilePath) -> None:
    """Save an instance, or an instance document, as a version 1 file with every digit."""
    write_atomically(path, instance_text(instance))


def instance_text(instance: Instance | Mapping[str, Any]) -> Iterator[str]:
    """The pieces of a version 1 file, with one element a line."""
    document = to_document(instance) if isinstance(instance, Instance) else instance
    constraint = document.get("constraint")
    if isinstance(constraint, Mapping) and any(map(callable, constraint.get("matroids", ()))):
        raise InputError("a matroid given as a function cannot be saved; describe it as data")
    yield from _laid_out(document, "")
    yield "\n"


def _laid_out(value: Any, indent: str) -> Iterator[str]:
    """Containers that hold containers get a line for each entry, except blocks."""
    if type(value) is dict and "capacity" not in value and _nests(value.values()):
        entries, brackets = ((f"{to_json(str(k))}: ", v) for k, v in value.items()), "{}"
    elif type(value) is list and _nests(value):
        entries, brackets = (("", item) for item in value), "[]"
    else:
        yield to_json(value)
        return
    separator = brackets[0]
    for key, item in entries:
        yield f"{separator}\n{indent} {key}"
        yield from _laid_out(item, indent + " ")
        separator = ","
    yield f"\n{indent}{brackets[1]}"


def _nests(values: Any) -> bool:
    return not {dict, list, tuple}.isdisjoint(map(type, values))
