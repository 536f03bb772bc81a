"""Which proof goes into a VIPR file: the run's own, or that of a second search without sweeps."""

import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any, TypeAlias

from budgeted.errors import InputError
from budgeted.model.instance import Instance
from budgeted.search.vipr.conversion import MOST_BYTES, ViprText, bound_of, to_vipr
from budgeted.search.vipr.derivations import TooLong

SMALL_SWEEPS = 16 * 2**20
"""Bytes. Past this a tree of branches is mostly the shorter proof, if it can be found."""

SearchAgain: TypeAlias = Callable[[Fraction | None], str | None]
"""Given a bound, the text of a certificate without sweeps that proves it, if one is found soon."""


def vipr_text(instance: Instance, certificate_text: str, search_again: SearchAgain) -> ViprText:
    """The file proves the certificate's own solution and bound, whichever tree it follows."""
    certificate = _parsed(certificate_text)
    with suppress(TooLong):
        return to_vipr(instance, certificate, SMALL_SWEEPS)
    if any(step["step"] == "sweep" for step in certificate["tree"]):
        if (other_text := search_again(bound_of(instance, certificate))) is not None:
            other = _parsed(other_text)
            with suppress(TooLong):
                proof = {"rows": other["rows"], "tree": other["tree"]}
                return to_vipr(instance, {**certificate, **proof}, 0)
        with suppress(TooLong):
            return to_vipr(instance, certificate, MOST_BYTES)
    raise InputError(
        f"the VIPR proof would be larger than the limit of {MOST_BYTES // 2**20} MiB; "
        "give a name that ends in .json for budgeted's own certificate, or allow a larger --gap"
    )


def _parsed(text: str) -> Mapping[str, Any]:
    certificate: Mapping[str, Any] = json.loads(text, parse_float=Fraction)
    return certificate
