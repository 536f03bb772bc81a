"""Which proof goes into a VIPR file: the run's own, or that of a second search without sweeps."""

import json
import sys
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
    try:
        return _first_that_fits(instance, _parsed(certificate_text), search_again)
    except TooLong:
        fault = f"would be larger than the limit of {MOST_BYTES // 2**20} MiB"
    except OSError as error:
        fault = f"cannot be drafted in the temporary folder ({error.strerror})"
    except ValueError as error:
        if "integer string conversion" not in str(error):
            raise
        fault = f"would have a number of more than {sys.get_int_max_str_digits():,} digits"
    raise InputError(
        f"the VIPR proof {fault}; give a name that ends in .json for budgeted's own certificate"
    )


def _first_that_fits(
    instance: Instance, certificate: Mapping[str, Any], search_again: SearchAgain
) -> ViprText:
    if all(step["step"] != "sweep" for step in certificate["tree"]):
        return to_vipr(instance, certificate, 0)
    with suppress(TooLong):
        return to_vipr(instance, certificate, SMALL_SWEEPS)
    if (other_text := search_again(bound_of(instance, certificate))) is not None:
        other = _parsed(other_text)
        proof = {"rows": other["rows"], "tree": other["tree"]}
        with suppress(TooLong):
            return to_vipr(instance, {**certificate, **proof}, 0)
    return to_vipr(instance, certificate, MOST_BYTES)


def _parsed(text: str) -> Mapping[str, Any]:
    certificate: Mapping[str, Any] = json.loads(text, parse_float=Fraction)
    return certificate
