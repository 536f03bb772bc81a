"""What the tests of VIPR proofs share. Those that need viprchk skip unless VIPRCHK names it."""

import os
import re
import subprocess
from fractions import Fraction
from random import Random

import pytest

from budgeted_verify import checker
from budgeted_verify.domain import ORACLE
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import STRUCTURES
from budgeted_verify.vipr.comparison import compare
from tests.mixed_forms import mixed, plain
from tests.seeded_forms import with_requirements
from tests.strategies import EVERY_KIND

needs_viprchk = pytest.mark.skipif(
    not os.environ.get("VIPRCHK"), reason="VIPRCHK does not name the checker of scipopt/vipr"
)


def of_kind(kind, *arguments, **options):
    """As `generate`. For the kind ORACLE, a linear matroid is hidden in a function."""
    document = generate(*arguments, kind="linear" if kind == ORACLE else kind, **options)
    if kind == ORACLE:
        model = checker.Model(document)
        start = model.matroids[0]
        document["constraint"]["matroids"][0] = lambda ids: all(
            map(start(), map(model.position.get, ids))
        )
    return document


def seeded_document(seed):
    """Every structure, matroid kind and form, in integers to 10⁴⁰, decimals and fractions."""
    rng = Random(f"vipr {seed}")
    if seed % 4 < 2:
        document = (plain, mixed)[seed % 4](seed)
    else:
        structure, kind = rng.choice(STRUCTURES), None
        if seed % 8 < 4:
            structure, kind = rng.choice(["one-matroid", "two-matroids"]), rng.choice(EVERY_KIND)
        largest = rng.choice([10, 1000, 10**9, 10**30])
        document = of_kind(kind, structure, rng.randint(0, 14), seed, largest=largest)
        if seed % 2:
            document = with_requirements(document, seed, largest)
    profit_unit, cost_unit = (Fraction(rng.choice(["1", "1", "0.01", "3/7", "6"])) for _ in "pc")
    for element in document["elements"]:
        element["profit"] = checker.number(element["profit"]) * profit_unit
        element["cost"] = checker.number(element["cost"]) * cost_unit
    spare = rng.choice([0, 0, Fraction(1, 3)])
    return {**document, "budget": (checker.number(document["budget"]) + spare) * cost_unit}


def compared(document, path):
    with open(path, "rb") as stream:
        return compare(document, stream)


def viprchk_verdict(path):
    """What viprchk says it verified, or None if it rejects. No code of ours reads the file."""
    done = subprocess.run([os.environ["VIPRCHK"], path], capture_output=True, text=True)
    if done.returncode:
        return None
    return re.search(r"Successfully verified (?:optimal value range )?(.*)\.\n", done.stdout)[1]


def tightened(text, by=Fraction(1, 10**50)):
    """The same derivations for a bound just past the optimum. It shows no solution, which would
    give the bound away before any derivation is read."""
    is_least = "\nOBJ min\n" in text
    claim = re.search(r"RTP range (\S+) (\S+)\nSOL 1\n.*\n", text)
    bound = Fraction(claim[1]) + by if is_least else Fraction(claim[2]) - by
    false_range = f"{bound} inf" if is_least else f"-inf {bound}"
    text = text.replace(claim[0], f"RTP range {false_range}\nSOL 0\n")
    return re.sub(r"(\ngoal\d+ [LG]) \S+", rf"\1 {bound}", text)
