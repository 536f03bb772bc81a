"""Budgeted matching and budgeted matroid intersection: the EPTAS, and optima with proofs.

The names listed here are the public interface; the submodules may change between releases.
"""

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
