"""No damage to a real certificate, or to its instance, gets a bound below the optimum accepted."""

import copy
from collections import Counter
from fractions import Fraction
from random import Random

from hypothesis import given
from hypothesis import strategies as st

import budgeted
from budgeted_verify.checker import Invalid, Malformed, check, parse
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import STRUCTURES
from budgeted_verify.oracles.exhaustive import optimum
from tests.strategies import seeded

JUNK = [None, True, -1, 0, 1, "", "e0", [], {}, 0.5, 10**50, "bound", "empty", "count"]


def places(value):
    """Every (container, key) within a JSON value."""
    keys = range(len(value)) if isinstance(value, list) else value if type(value) is dict else ()
    for key in keys:
        yield value, key
        yield from places(value[key])


def mutate(rng, value):
    everywhere = list(places(value))
    container, key = rng.choice(everywhere)
    old = container[key]
    alike = [c[k] for c, k in everywhere if type(c[k]) is type(old)]
    match rng.randrange(8):
        case 0:
            del container[key]
        case 1 if isinstance(container, list):
            container.insert(key, copy.deepcopy(old))
        case 2:
            container[key] = copy.deepcopy(rng.choice(JUNK))
        case 3 | 4 | 5 if type(old) is int:
            container[key] = rng.choice([old - 1, old + 1, -old, 2 * old, old // 2, 0])
        case _:
            container[key] = copy.deepcopy(rng.choice(alike))


def verdict(document, certificate):
    """Anything but these two exceptions would be a crash."""
    try:
        proved = check(document, certificate)
    except (Invalid, Malformed) as error:
        return type(error).__name__
    assert proved.profit <= optimum(document).profit <= proved.upper_bound
    return "accepted"


def proof_of(document):
    return parse(budgeted.solve(budgeted.from_document(document)).certificate())


@given(seeded(STRUCTURES, 5, 12), st.integers(0, 10**6))
def test_no_mutation_proves_a_false_bound(document, seed):
    """The claim is made false first, so the mutations only have to open one hole."""
    rng, honest = Random(seed), proof_of(document)
    false = {"selected": [], "profit": 0, "upper_bound": honest["profit"] - Fraction(1, 2)}
    for _ in range(60):
        proof = copy.deepcopy({key: honest[key] for key in ("rows", "tree")})
        for _ in range(rng.randint(0, 3)):
            if proof:
                mutate(rng, proof)
        assert verdict(document, {**honest, **false, **proof}) != "accepted"


def test_whatever_is_accepted_after_damage_is_true():
    rng, seen = Random(0), Counter()
    for seed in range(60):
        document = generate(STRUCTURES[seed % len(STRUCTURES)], 9, seed)
        pair = [document, proof_of(document)]
        for _ in range(80):
            damaged = copy.deepcopy(pair)
            mutate(rng, rng.choice(damaged))
            seen[verdict(*damaged)] += 1
    assert min(seen[name] for name in ("accepted", "Invalid", "Malformed")) > 300, seen
