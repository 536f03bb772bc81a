"""All the claims, from the main theorems down to the matroid axioms."""

from budgeted.errors import InputError, quoted
from budgeted_verify.harness.claim import Claim
from budgeted_verify.statements import (
    chains,
    classes_and_residuals,
    exchange_sets,
    guarantees,
    lagrangian,
    matroid_lemmas,
    representatives,
)

_MODULES = (
    guarantees,
    representatives,
    exchange_sets,
    chains,
    classes_and_residuals,
    lagrangian,
    matroid_lemmas,
)
STATEMENTS = {claim.id: claim for module in _MODULES for claim in module.CLAIMS}
CLAIMS: dict[str, Claim] = {**STATEMENTS}


def claim_named(name: str) -> Claim:
    if name not in CLAIMS:
        raise InputError(f"the claim is {quoted(name)}; give one of {', '.join(CLAIMS)}")
    return CLAIMS[name]
