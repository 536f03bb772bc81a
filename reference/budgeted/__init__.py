"""Budgeted matching and budgeted matroid intersection: the EPTAS, and optima with proofs.

The names listed here are the public interface; the submodules may change between releases.
"""

from budgeted.errors import InputError, InputWarning
from budgeted.formats.document import from_document, to_document
from budgeted.formats.objects import from_columns, from_networkx
from budgeted.instance import Instance

__all__ = [
    "InputError",
    "InputWarning",
    "Instance",
    "from_columns",
    "from_document",
    "from_networkx",
    "to_document",
]
