"""Budgeted matching and budgeted matroid intersection: the EPTAS, and optima with proofs.

The names listed here are the public interface; the submodules may change between releases. The
names load on first use, so that the commands can take Ctrl-C from their first moment.
"""

TYPE_CHECKING = False  # `typing` alone would take milliseconds to import
if TYPE_CHECKING:
    from budgeted.errors import InputError, InputWarning
    from budgeted.formats.documents.document import from_document, to_document
    from budgeted.formats.documents.json_files import write
    from budgeted.formats.documents.objects import from_columns, from_networkx
    from budgeted.formats.reading import read
    from budgeted.methods import solve
    from budgeted.model.instance import Instance
    from budgeted.model.result import Result

__all__ = [
    "InputError",
    "InputWarning",
    "Instance",
    "Result",
    "from_columns",
    "from_document",
    "from_networkx",
    "read",
    "solve",
    "to_document",
    "write",
]

_HOMES = {
    "InputError": "errors",
    "InputWarning": "errors",
    "Instance": "model.instance",
    "Result": "model.result",
    "from_columns": "formats.documents.objects",
    "from_document": "formats.documents.document",
    "from_networkx": "formats.documents.objects",
    "read": "formats.reading",
    "solve": "methods",
    "to_document": "formats.documents.document",
    "write": "formats.documents.json_files",
}

if not TYPE_CHECKING:  # or a type checker would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = __import__(f"{__name__}.{_HOMES[name]}", fromlist=[name])
        return globals().setdefault(name, getattr(home, name))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
