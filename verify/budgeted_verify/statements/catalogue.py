"""All the claims, from the main theorems down to the matroid axioms."""

from budgeted.errors import InputError, quoted
from budgeted_verify.claims import (
    chains,
    exchange_sets,
    guarantees,
    lagrangian,
    representatives,
    set_systems,
    stages,
)
from budgeted_verify.claims.claim import Claim

_MODULES = (guarantees, representatives, exchange_sets, chains, stages, lagrangian, set_systems)
CLAIMS: dict[str, Claim] = {claim.id: claim for module in _MODULES for claim in module.CLAIMS}


def claim_named(name: str) -> Claim:
    if name not in CLAIMS:
        raise InputError(f"the claim is {quoted(name)}; give one of {', '.join(CLAIMS)}")
    return CLAIMS[name]
