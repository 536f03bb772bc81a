"""All the claims: the paper's statements, from its theorems down, and then those about the code."""

from budgeted.errors import InputError, quoted
from budgeted_verify.code_claims import (
    arithmetic,
    bounds,
    exchange_paths,
    feasibility,
    formulations,
    heaviest_sets,
    lagrangian_paths,
    pruned_search,
    results,
)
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

_OF_THE_CODE = (
    results,
    exchange_paths,
    pruned_search,
    bounds,
    lagrangian_paths,
    heaviest_sets,
    feasibility,
    arithmetic,
    formulations,
)
_OF_THE_PAPER = (
    guarantees,
    representatives,
    exchange_sets,
    chains,
    classes_and_residuals,
    lagrangian,
    matroid_lemmas,
)
STATEMENTS = {claim.id: claim for module in _OF_THE_PAPER for claim in module.CLAIMS}
CLAIMS: dict[str, Claim] = STATEMENTS | {
    claim.id: claim for module in _OF_THE_CODE for claim in module.CLAIMS
}


def claim_named(name: str) -> Claim:
    if name not in CLAIMS:
        raise InputError(f"the claim is {quoted(name)}; give one of {', '.join(CLAIMS)}")
    return CLAIMS[name]
