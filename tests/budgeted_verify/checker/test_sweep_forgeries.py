"""Each way to forge a sweep, or what else version 2 adds to a certificate, is rejected.

A forgery here makes a claim that brute force shows to be false, and would pass if one rule of the
checker were missing or off by one. It is tried with every count of states. All is written by hand.
"""

import json
import subprocess
import sys
from fractions import Fraction

import pytest

from budgeted_verify import checker
from budgeted_verify.checker import Invalid, Malformed, check
from tests import second_checker
from tests.mixed_forms import best_value


def instance(pairs, budget=0, **more):
    """Elements a, b, c, ... with these profits and costs; a knapsack unless `more` says else."""
    elements = [{"id": chr(97 + e), "profit": p, "cost": c} for e, (p, c) in enumerate(pairs)]
    head = {"format": "budgeted-instance", "version": 2, "budget": budget, "elements": elements}
    return {**head, "constraint": {"type": "matroids", "matroids": []}, **more}


def limit(budget, **costs):
    return {"budget": budget, "costs": costs}


def demand(ids, at_least, **more):
    return {"elements": list(ids), "at_least": at_least, **more}


def leaf(prices=None, step="bound", denominator=1):
    rows, multipliers = list(prices or {}), list((prices or {}).values())
    return {"step": step, "denominator": denominator, "rows": rows, "multipliers": multipliers}


def sweep(target, order, prices=None, states=0, **more):
    return {
        **leaf(prices, "sweep"),
        "target": target,
        "order": list(order),
        "states": states,
    } | more


def claim(document, bound, tree, rows=(), **changes):
    """A certificate of `bound` that shows no solution."""
    key = "lower_bound" if document.get("sense") == "min" else "upper_bound"
    head = {"format": "budgeted-certificate", "version": 2, "budget": document["budget"]}
    body = {"selected": None, "profit": None, key: bound, "rows": list(rows), "tree": tree}
    return document, head | body | changes


def showing(selected, profit):
    return {"selected": list(selected), "profit": profit}


ON_A, SPLIT = {"step": "branch", "element": "a"}, {"step": "split", "row": 0}
LIMIT, DEMAND = [["limit", 0]], [["demand", 0]]
HALF = Fraction(1, 2)
SACK = instance([(5, 4), (3, 3), (3, 3)], 6)  # 6, from b and c
PAIR = instance([(2, 1), (1, 1)], 2)  # 3, from both
HOURS = instance([(3, 0), (2, 0), (2, 0)], limits=[limit(2, a=2, b=1, c=1)])  # 4, from b and c
HALVES = instance([(1, 0), (1, 0)], limits=[limit(1, a=HALF, b=HALF)])  # 2
COVER = instance([(2, 0), (3, 0)], sense="min", demands=[demand("ab", 1)])  # 2, from a
BOTH = instance([(-1, 0), (-1, 0)], demands=[demand("ab", 2)])  # −2
HEAVY = instance([(-1, 0)], demands=[demand("a", 2, weights=[2])])  # −1
NO_WAY = instance([(1, 1), (1, 1)], 1, demands=[demand("ab", 2)])
PATH = instance(
    [(2, 0), (2, 0)], constraint={"type": "matching", "edges": {"a": ["u", "v"], "b": ["v", "w"]}}
)
SACK_SWEEP = sweep(7, "abc", states=2)

HONEST = {
    "a knapsack": claim(SACK, 6, [SACK_SWEEP], **showing("bc", 6)),
    "a target below the claim's": claim(SACK, 9, [SACK_SWEEP]),
    "a first state that is dropped": claim(PAIR, 3, [sweep(4, "ab")]),
    "no free element": claim(instance([(1, 0)]), 1, [ON_A, sweep(2, ""), sweep(2, "")]),
    "a target in halves": claim(instance([(HALF, 0)] * 2), 1, [sweep("3/2", "ab")]),
    "a budget between two costs": claim(instance([(3, 2), (2, 2)], 3), 3, [sweep(4, "ab")]),
    "the cost of the elements in": claim(
        instance([(2, 2), (1, 2)], 2), 2, [ON_A, leaf(), sweep(3, "b")]
    ),
    "a tracked limit": claim(HOURS, 4, [sweep(5, "abc", {0: 0}, 2)], LIMIT),
    "a priced limit": claim(HOURS, 4, [sweep(5, "abc", {0: 2})], LIMIT),
    "equal states": claim(
        instance([(2, 2), (2, 2), (5, 5), (5, 5)], 8), 7, [sweep(8, "abcd", states=8)]
    ),
    "a vertex that is full": claim(
        PATH, 2, [ON_A, leaf(), sweep(4, "b", {0: 0})], [["degree", "v"]]
    ),
    "minimising": claim(COVER, 2, [sweep(-1, "ab", {0: 0}, 1)], DEMAND, **showing("a", 2)),
    "minimising with a gap": claim(COVER, 0, [leaf()], **showing("b", 3)),
    "no solution, by a sweep": claim(NO_WAY, None, [sweep(0, "ab", {0: 0}, 1)], DEMAND),
    "no solution, by rows": claim(
        NO_WAY, None, [leaf({0: 1, 1: 1}, "empty")], [*DEMAND, ["budget"]]
    ),
    "an element over a limit": claim(instance([(1, 0)], limits=[limit(1, a=2)]), 0, [leaf()]),
    "an element worth nothing": claim(instance([(0, 0)]), 0, [sweep(1, "")]),
    "a demand for nothing": claim(
        instance([(-1, 0)], demands=[demand("a", 0)]), 0, [sweep(1, "")], **showing("", 0)
    ),
    "a limit between two costs": claim(
        instance([(1, 0), (1, 0)], limits=[limit(1 + HALF, a=1, b=1)]),
        1,
        [leaf({0: 3}, "bound", 2)],
        LIMIT,
    ),
    "a limit in halves": claim(
        instance([(1, 0), (1, 0)], limits=[limit(HALF, a=HALF, b=HALF)]), 1, [leaf({0: 2})], LIMIT
    ),
}


@pytest.mark.parametrize("name", HONEST)
def test_honest_proofs_are_accepted(name):
    document, certificate = HONEST[name]
    proved = check(document, certificate)
    assert tuple(proved) == second_checker.check(document, certificate)
    assert proved._asdict().items() <= certificate.items()
    assert not is_false(document, certificate)


def is_false(document, certificate):
    best, sign = best_value(document), -1 if "lower_bound" in certificate else 1
    bound = certificate["lower_bound" if sign < 0 else "upper_bound"]
    return best is not None and (bound is None or sign * best > sign * bound)


FALSE_CLAIMS = {
    "a state that is left": claim(SACK, 5, [sweep(6, "abc")]),
    "a first state that is left": claim(instance([(1, 0)]), 0, [ON_A, sweep(1, ""), sweep(1, "")]),
    "a target above the claim's": claim(SACK, 5, [sweep(7, "abc")]),
    "a target too high by a half": claim(instance([(HALF, 0)] * 3), 1, [sweep(2, "abc")]),
    "an element left out": claim(SACK, 5, [sweep(6, "ab")]),
    "an element twice in place of another": claim(SACK, 5, [sweep(6, "aab")]),
    "an unusable element in place of another": claim(
        instance([(1, 0), (0, 0)]), 0, [sweep(1, "b")]
    ),
    "the profit of the elements in forgotten": claim(PAIR, 2, [ON_A, leaf(), sweep(3, "b")]),
    "the fraction of an element forgotten": claim(SACK, 5, [sweep(6, "bca")]),
    "the knapsack filled in the given order": claim(
        instance([(1, 2), (3, 2)], 2), 2, [sweep(3, "ab")]
    ),
    "a loss in the knapsack": claim(
        instance([(2, 0), (-1, 0)], demands=[demand("ab", 1)]), 1, [sweep(2, "ab")]
    ),
    "a cheaper state that earns less dominates": claim(PAIR, 2, [sweep(3, "ab")]),
    "a state dominates one of another usage": claim(HOURS, 3, [sweep(4, "abc", {0: 0})], LIMIT),
    "a live row's room not credited": claim(HOURS, 3, [sweep(4, "abc", {0: 2})], LIMIT),
    "a negative price": claim(
        instance([(1, 0)], limits=[limit(5, a=1)]), 0, [sweep(1, "a", {0: -1})], LIMIT
    ),
    "a negative denominator": claim(instance([(1, 0)]), 0, [sweep(1, "a", denominator=-1)]),
    "a count row outside its split": claim(
        PAIR, 2, [sweep(3, "ab", {0: 0})], [["count", ["a", "b"], 1]]
    ),
    "a split's first side used twice": claim(
        PAIR, 2, [SPLIT, *[sweep(3, "ab", {0: 0})] * 2], [["count", ["a", "b"], 1]]
    ),
    "a demand judged before its last element": claim(BOTH, None, [sweep(-2, "ab", {0: 0})], DEMAND),
    "a met demand still charged": claim(
        instance([(1, 0), (1, 0)], demands=[demand("a", 1)]), 1, [sweep(2, "ab", {0: 3})], DEMAND
    ),
    "a demand read as a limit": claim(
        instance([(1, 0), (1, 0)], demands=[demand("ab", 1)]), 1, [leaf({0: 1})], DEMAND
    ),
    "a demand's weights forgotten": claim(HEAVY, None, [leaf({0: 1}, "empty")], DEMAND),
    "a limit's costs forgotten": claim(
        instance([(1, 0), (1, 0)], limits=[limit(1, a=1, b=0)]), 1, [leaf({0: 1})], LIMIT
    ),
    "a limit's budget not scaled with its costs": claim(HALVES, 1, [leaf({0: 2})], LIMIT),
    "a demanded loss is not usable": claim(BOTH, None, [leaf({0: 1}, "empty")], DEMAND),
    "an element that fills a limit is not usable": claim(
        instance([(1, 0)], limits=[limit(1, a=1)]), 0, [leaf()]
    ),
    "no solution, as none has a gain": claim(instance([(-1, 0)]), None, [leaf()]),
    "no solution, as all have a loss": claim(BOTH, None, [leaf({0: 1})], DEMAND),
    "no solution, as none has every gain": claim(SACK, None, [leaf({0: 1})], [["budget"]]),
    "no solution, with a target of 0": claim(BOTH, None, [sweep(0, "ab", {0: 0})], DEMAND),
    "a lower bound that is not negated": claim(COVER, 3, [leaf()]),
    "a lower bound one too high": claim(COVER, 3, [leaf({0: 2})], DEMAND),
    "a maximum as a lower bound": claim(instance([(1, 0)], sense="min"), 1, [leaf()]),
    "a target that is not negated": claim(COVER, 3, [sweep(2, "ab", {0: 0})], DEMAND),
}


def with_any_counts(certificate, place=0):
    """The certificate with each count, up to more than its instance allows, in each sweep."""
    tree = certificate["tree"]
    if place == len(tree):
        yield certificate
        return
    counts = [{"states": states} for states in range(15)] if "states" in tree[place] else [{}]
    for count in counts:
        changed = [*tree[:place], tree[place] | count, *tree[place + 1 :]]
        yield from with_any_counts({**certificate, "tree": changed}, place + 1)


@pytest.mark.parametrize("name", FALSE_CLAIMS)
def test_false_claims_are_rejected(name):
    document, certificate = FALSE_CLAIMS[name]
    assert is_false(document, certificate)
    for forgery in with_any_counts(certificate):
        with pytest.raises(Invalid):
            check(document, forgery)
        with pytest.raises(second_checker.Refused):
            second_checker.check(document, forgery)


def sack(rows=(), **changes):
    return claim(SACK, 6, [SACK_SWEEP | changes], rows)


# The bound is true, but the solution shown is none, or the proof is not as the format says.
OTHER_FAULTS = {
    "a count too low": (sack(states=1), "more states"),
    "a count too high": (sack(states=3), "fewer states"),
    "a count that is no integer": (sack(states="2"), "expected int"),
    "a target off the grid": (claim(SACK, 9, [sweep("15/2", "abc")]), "off the grid"),
    "the budget tracked": (
        claim(SACK, 6, [sweep(7, "abc", {0: 0}, 2)], [["budget"]]),
        "is the budget",
    ),
    "a row tracked twice": (
        claim(HOURS, 4, [sweep(5, "abc", rows=[0, 0], multipliers=[1, 1])], LIMIT),
        "tracked twice",
    ),
    "a greedy sweep": (sack(greedy=0), "unknown key"),
    "a limit counted from the end": (claim(HOURS, 7, [leaf()], [["limit", -1]]), "no limit -1"),
    "a demand that is a limit": (claim(HOURS, 7, [leaf()], DEMAND), "no demand 0"),
    "a solution over a limit": (claim(HOURS, 7, [leaf()], **showing("ab", 5)), "infeasible"),
    "a solution short of a demand": (claim(BOTH, 0, [leaf()], **showing("a", -1)), "infeasible"),
    "a profit without a solution": (claim(SACK, 11, [leaf()], profit=11), "expected list"),
    "a solution without a profit": (claim(SACK, 11, [leaf()], selected=["a"]), "have profit"),
    "a solution, and none exists": (claim(SACK, None, [], **showing("a", 5)), "have profit"),
    "a solution below its lower bound": (claim(COVER, 3, [], **showing("a", 2)), "have profit"),
    "a negated objective": (claim(COVER, 0, [leaf()], **showing("a", -2)), "have profit"),
    "both bounds": (claim(COVER, 0, [leaf()], upper_bound=0), "another sense"),
    "a sweep in version 1": (
        claim(SACK, 6, [SACK_SWEEP], version=1, **showing("bc", 6)),
        "unknown step",
    ),
    "null in version 1": (claim(SACK, 11, [leaf()], version=1), "expected a number"),
    "a limit in version 1": (claim(HOURS, 7, [leaf()], version=1, **showing("", 0)), "limits"),
    "a demand in version 1": (claim(BOTH, 0, [leaf()], version=1, **showing("ab", -2)), "demands"),
    "minimising in version 1": (
        claim(instance([], sense="min"), 0, [leaf()], version=1, **showing("", 0)),
        "unknown key",
    ),
    "version 3": (claim(SACK, 11, [leaf()], version=3), "up to version 2"),
}


@pytest.mark.parametrize("name", OTHER_FAULTS)
def test_other_faults_are_rejected(name):
    (document, certificate), reason = OTHER_FAULTS[name]
    with pytest.raises((Invalid, Malformed), match=reason):
        check(document, certificate)
    with pytest.raises(second_checker.Refused):
        second_checker.check(document, certificate)


@pytest.mark.parametrize(
    "fields",
    [
        {"limits": [limit(0, a=1, b=-1)]},  # b would make room for a, which is not usable
        {"limits": [limit(-1)]},
        {"demands": [demand("ab", 1, weights=[1, -1])]},
        {"demands": [demand("ab", 1, weights=[1, 0])]},
        {"demands": [demand("ab", 1, weights=[1])]},
        {"demands": [demand("aa", 2)]},
        {"sense": "least"},
        {"sense": "max", "version": 1},
    ],
    ids=str,
)
def test_an_instance_outside_the_format_is_malformed(fields):
    with pytest.raises(Malformed, match="instance"):
        check(*claim(PAIR | fields, 3, [leaf()]))


def test_the_limit_on_open_rows_is_exact():
    def tracking(count):
        step = sweep(5, "abc", dict.fromkeys(range(count), 0), 2)
        return claim(HOURS, 4, [step], LIMIT * count)

    assert check(*tracking(200)).upper_bound == 4
    with pytest.raises(Invalid, match="too many open rows"):
        check(*tracking(201))


MEMORY_CAP = 400 * 2**20
CAPPED = f"""
import resource, runpy, sys
resource.setrlimit(resource.RLIMIT_AS, ({MEMORY_CAP}, {MEMORY_CAP}))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
sys.argv.pop(0)
runpy.run_path(sys.argv[0], run_name="__main__")
"""
# All sets differ in cost and none dominates, so each of the first 25 elements doubles the states.
DOUBLING = instance([(2**e, 2**e) for e in range(25)] + [(2**26, 2**26)] * 2, 2**26 + 2**25)


def doubling(states, **changes):
    order = [element["id"] for element in DOUBLING["elements"]]
    return claim(DOUBLING, 2**26, [sweep(2**26 + 1, order, states=states, **changes)])


def under_splits(count, unit):
    """So many open rows, in each of which every set has another usage."""
    document, certificate = doubling(30_000_000, **leaf(dict.fromkeys(range(count), 0), "sweep"))
    (step,) = certificate["tree"]
    row = ["count", step["order"], unit << 30, [unit << e for e in range(len(step["order"]))]]
    splits = [{"step": "split", "row": r} for r in range(count)]
    return claim(document, 2**26, [*splits, step], [row] * count)


MANY = instance([(1, 0)] * 5000, limits=[limit(9, **{chr(97 + e): 1 for e in range(5000)})])
EXHAUSTING = {
    "a long denominator": (doubling(30_000_000, denominator=10**4000), "too many at once"),
    "many open rows": (under_splits(200, 1), "too large"),
    "long weights": (under_splits(1, 10**4000), "too large"),
    "one limit listed many times": (claim(MANY, 0, [leaf()], LIMIT * 3000), "do not prove"),
    "a negative count": (doubling(-1), "may have up to"),
    "a count just over the limit": (doubling(30_000_001), "may have up to"),
    "a count of 4,000 digits": (doubling(10**4000), "may have up to"),
    "a count of 0": (doubling(0), "more states"),
    "a count that is far too low": (doubling(1000), "more states"),
    "too many states at once": (doubling(30_000_000), "too many at once"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")
@pytest.mark.parametrize("name", EXHAUSTING)
def test_a_false_count_is_rejected_in_little_memory(name, tmp_path):
    documents, reason = EXHAUSTING[name]
    paths = [tmp_path / "instance.json", tmp_path / "proof.json"]
    for path, document in zip(paths, documents, strict=True):
        path.write_text(json.dumps(document))
    command = [sys.executable, "-I", "-S", "-c", CAPPED, checker.__file__, *paths]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (run.returncode, run.stdout) == (1, "")
    assert run.stderr.startswith("rejected: ") and reason in run.stderr
