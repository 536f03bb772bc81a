"""The paper's statements as checks, for your own instance, candidate set or matroid.

>>> from budgeted_verify import claims
>>> claims.check_matroid(lambda chosen: len(chosen) <= 2, "abcd").status
'passed'

The names listed here are the public interface; the submodules may change between releases.
"""

from budgeted_verify.checking.catalogue import CLAIMS as _CLAIMS
from budgeted_verify.checking.users_own import (
    check,
    check_exchange_set,
    check_matroid,
    check_replacement,
    check_representative_set,
)
from budgeted_verify.harness.claim import Verdict

CLAIM_IDS = tuple(_CLAIMS)
"""What `check` takes as its claim."""

__all__ = [
    "CLAIM_IDS",
    "Verdict",
    "check",
    "check_exchange_set",
    "check_matroid",
    "check_replacement",
    "check_representative_set",
]
