"""Each way to forge a certificate is rejected.

A forgery here claims a bound that is false, and would pass if one rule of the checker were
missing. The honest proofs are written by hand, so none of this depends on the solver.
"""

from fractions import Fraction

import pytest

import budgeted
from budgeted_verify.checker import Invalid, Malformed, Model, check
from budgeted_verify.generators.random_instances import document_of
from budgeted_verify.oracles.exhaustive import optimum
from tests.strategies import graph_document


def bound(multipliers=None, denominator=1, step="bound", **more):
    rows, values = list(multipliers or {}), list((multipliers or {}).values())
    return {"step": step, "denominator": denominator, "rows": rows, "multipliers": values, **more}


def empty(multipliers):
    return bound(multipliers, step="empty")


def fix(multipliers, out=(), kept=()):
    return {**bound(multipliers, step="fix"), "out": list(out), "in": list(kept)}


def branch(element):
    return {"step": "branch", "element": element}


def split(row):
    return {"step": "split", "row": row}


def claim(document, selected, rows, tree, **changes):
    """A certificate that `selected` is optimal."""
    profit = sum(e["profit"] for e in document["elements"] if e["id"] in selected)
    head = {"format": "budgeted-certificate", "version": 1, "budget": document["budget"]}
    numbers = {"selected": selected, "profit": profit, "upper_bound": profit}
    return document, {**head, **numbers, "rows": rows, "tree": tree, **changes}


def under(matroids, pairs, budget=0):
    return document_of(pairs, {"type": "matroids", "matroids": matroids}, budget)


FREE = [(1, 0)]
SACK = under([], [(5, 4), (3, 3), (3, 3)], 6)  # 6 from the last two; greedy takes the first
TRIANGLE = graph_document(["ab", "bc", "ca"], FREE * 3, 0)
SQUARE = graph_document(["ab", "bc", "cd", "da"], FREE * 4, 0)
WIDE = graph_document(["ab", "bc", "ca", "cd"], FREE * 4, 0, capacities=dict.fromkeys("abc", 2))
ALL = ["e0", "e1", "e2"]
TWO_OF_THREE = under([{"type": "uniform", "rank": 2}], FREE * 3)
ODD_PRICES = under([], [(3, 3), (4, 4), (3, 3)], 5)
BUDGET = [["budget"]]
SACK_TREE = [
    branch("e0"),
    bound(),
    branch("e1"),
    branch("e2"),
    bound(),
    empty({0: 1}),
    empty({0: 1}),
]

HONEST = {
    "branches": claim(SACK, ["e1", "e2"], BUDGET, SACK_TREE),
    "a gap": claim(SACK, ["e0"], BUDGET, [bound({0: 1})], upper_bound=7),
    "fixes both ways": claim(
        under([], [(9, 1), (1, 5), (4, 4), (4, 4)], 6),
        ["e0", "e2"],
        BUDGET,
        [fix({0: 1}, ["e1"], ["e0"]), branch("e2"), bound(), branch("e3"), bound(), empty({0: 1})],
    ),
    "degrees": claim(
        SQUARE, ["e0", "e2"], [["degree", "a"], ["degree", "c"]], [bound({0: 1, 1: 1})]
    ),
    "an odd set": claim(TRIANGLE, ["e0"], [["odd-set", ["a", "b", "c"], []]], [bound({0: 1})]),
    "a leaving edge": claim(WIDE, ALL, [["odd-set", ["a", "b", "c"], ["e3"]]], [bound({0: 1})]),
    "a rank": claim(TWO_OF_THREE, ["e0", "e1"], [["rank", 0, ALL, 2]], [bound({0: 1})]),
    "greedy": claim(TWO_OF_THREE, ["e0", "e1"], [], [bound(greedy=0)]),
    "a split": claim(
        ODD_PRICES,
        ["e1"],
        [["budget"], ["count", ALL, 1]],
        [split(1), bound({1: 4}), empty({0: 1, 1: 3})],
    ),
    "a weighted split": claim(
        ODD_PRICES,
        ["e1"],
        [["budget"], ["count", ALL, 3, [2, 2, 2]]],
        [split(1), bound({1: 3}, 2), empty({0: 2, 1: 3})],
        upper_bound=5,
    ),
    "a budget between two costs": claim(
        under([], [(3, 2), (3, 2), (1, 2)], 3), ["e0"], BUDGET, [bound({0: 3}, 2)]
    ),
}


@pytest.mark.parametrize("name", HONEST)
def test_honest_proofs_are_accepted(name):
    document, certificate = HONEST[name]
    proved = check(document, certificate)
    assert proved.profit <= optimum(document).profit <= proved.upper_bound
    assert proved.upper_bound == certificate["upper_bound"]


def sack(tree, rows=BUDGET):
    return claim(SACK, ["e0"], rows, tree)


def square(row):
    return claim(SQUARE, ["e0"], [row], [bound({0: 1})])


WITH_FIRST = SACK_TREE[2:]
FALSE_BOUNDS = {
    "no tree": (sack([]), "ends before"),
    "a weak leaf": (sack([bound({0: 1})]), "do not prove"),
    "the first side dropped": (sack([branch("e0"), *WITH_FIRST]), "ends before|do not prove"),
    "the last leaf dropped": (
        sack([branch("e1"), branch("e0"), bound(), branch("e2"), bound(), empty({0: 1})]),
        "ends before",
    ),
    "an element branched on twice": (
        sack([branch("e1"), branch("e1"), bound()]),
        "already decided",
    ),
    "a region called empty": (sack([empty({0: 1})]), "do not prove"),
    "an empty region by a tie": (sack([empty({})]), "do not prove"),
    "a negative multiplier": (
        claim(under([], FREE * 2 + [(1, 1)], 9), ["e0"], BUDGET, [bound({0: -1})]),
        "negative multiplier",
    ),
    "a negative denominator": (sack([bound({}, -1)]), "not positive"),
    "a denominator of 0": (sack([bound({0: 1}, 0)]), "not positive"),
    "a row from the end": (sack([bound({-1: 1})]), "does not exist"),
    "a row past the end": (sack([bound({1: 1})]), "does not exist"),
    "a fix out without cause": (sack([fix({0: 1}, ["e1", "e2"]), bound()]), "do not justify"),
    "a fix in by a tie": (sack([fix({0: 1}, kept=["e0"]), *WITH_FIRST]), "do not justify"),
    "a fix in the wrong direction": (sack([fix({}, ["e0", "e1"]), bound()]), "do not justify"),
    "a count row without its split": (
        sack([bound({0: 5})], [["count", ALL, 1]]),
        "outside its split",
    ),
    "one side of a split twice": (
        sack([split(0), bound({0: 5}), bound({0: 5})], [["count", ALL, 1]]),
        "step 2: the multipliers do not prove",
    ),
    "a split within itself": (
        sack([split(0), split(0), bound({0: 5})], [["count", ALL, 1]]),
        "already split",
    ),
    "a split on the budget": (sack([split(0), bound(), bound()]), "no count row"),
    "a fix in that outlives its branch": (
        claim(
            under([], [(5, 0), (1, 0)]),
            ["e0"],
            [],
            [branch("e1"), fix({}, kept=["e0"]), bound(), bound()],
        ),
        "step 3: the multipliers do not prove",
    ),
    "a fix out that outlives its branch": (
        claim(
            under([], [(2, 0), (1, 0)]),
            ["e0"],
            BUDGET,
            [branch("e0"), fix({}, ["e1"]), bound(), bound()],
        ),
        "step 3: the multipliers do not prove",
    ),
    "a branch that outlives its parent": (
        claim(
            under([], [(1, 1), (5, 1), (3, 1)], 2),
            ["e0", "e1"],
            BUDGET,
            [branch("e1"), branch("e0"), bound(), bound(), bound({0: 9})],
        ),
        "step 4: the multipliers do not prove",
    ),
    "a gain fixed out": (
        claim(under([], [(5, 0), (1, 0)]), ["e0"], [], [fix({}, ["e0"]), bound()]),
        "do not justify",
    ),
    "a split that skips a count": (
        claim(
            under([], FREE * 2),
            ["e0"],
            [["count", ALL[:2], 1]],
            [split(0), bound({0: 1}), empty({0: 1})],
        ),
        "step 2: the multipliers do not prove",
    ),
    "a split that outlives its branch": (
        claim(
            under([], FREE * 2),
            ["e0"],
            [["count", ["e1"], 0]],
            [branch("e0"), split(0), bound(), bound(), bound({0: 1})],
        ),
        "step 4: count row 0 is used outside",
    ),
    **{
        f"a count that forgets what is taken, weights {weights}": (
            claim(
                under([], FREE * 2),
                ["e0"],
                [["count", ["e0"], 0, *weights]],
                [branch("e0"), bound(), split(0), empty({0: 1}), empty({0: 1})],
            ),
            "step 4: the multipliers do not prove",
        )
        for weights in ([], [[1]])
    },
    "greedy from the wrong end": (
        claim(
            under([{"type": "uniform", "rank": 1}], [(1, 0), (2, 0)]), ["e0"], [], [bound(greedy=0)]
        ),
        "do not prove",
    ),
    "an even set as odd": (
        claim(
            graph_document(["ab", "bc", "cd", "da"], FREE * 4, 0),
            ["e0"],
            [["odd-set", ["a", "b", "c", "d"], []]],
            [bound({0: 1})],
        ),
        "not odd",
    ),
    "a set made odd by a repeat": (square(["odd-set", ["a", "b", "c", "d", "a"], []]), "not odd"),
    "a set made odd by a stranger": (square(["odd-set", [*"abcd", "z"], []]), "unknown"),
    "a leaving edge far away": (square(["odd-set", ["a", "b"], ["e2"]]), "does not leave"),
    "a leaving edge inside": (square(["odd-set", [*"abcd"], ["e0"]]), "does not leave"),
    "an odd set that ignores capacities": (
        claim(WIDE, ["e0", "e3"], [["odd-set", ["a", "b", "c"], []]], [bound({0: 1})]),
        "not odd",
    ),
    "a degree that ignores capacities": (
        claim(WIDE, ["e0", "e3"], [["degree", "c"]], [bound({0: 1})]),
        "do not prove",
    ),
    "a degree without a graph": (sack([bound({0: 5})], [["degree", "a"]]), "no edge"),
    "a rank without a matroid": (square(["rank", 0, [*ALL, "e3"], 1]), "no matroid"),
    "greedy in a matching": (claim(SQUARE, ["e0"], [], [bound(greedy=0)]), "no matroid"),
    "a matroid from the end": (
        claim(TWO_OF_THREE, ["e0"], [["rank", -1, ALL, 1]], [bound({0: 1})]),
        "no matroid",
    ),
    "a weak greedy leaf": (claim(TWO_OF_THREE, ["e0"], [], [bound(greedy=0)]), "do not prove"),
    "a smaller budget": (
        claim(SACK, ["e0"], BUDGET, [bound({0: 5}, 4)], budget=4),
        "for the budget 4",
    ),
    "a bound below the solution": (
        claim(SACK, ["e1", "e2"], BUDGET, SACK_TREE, upper_bound=Fraction(11, 2)),
        "against what is claimed",
    ),
    "another instance": (
        (under([], [(5, 4), (4, 3), (3, 3)], 6), claim(SACK, ["e0"], BUDGET, SACK_TREE)[1]),
        "do not prove",
    ),
}


@pytest.mark.parametrize("name", FALSE_BOUNDS)
def test_a_false_bound_is_rejected(name):
    (document, certificate), reason = FALSE_BOUNDS[name]
    assert certificate["upper_bound"] < optimum(document).profit
    with pytest.raises(Invalid, match=reason):
        check(document, certificate)


RANK_TWO = [
    {"type": "uniform", "rank": 2},
    {"type": "partition", "blocks": [{"elements": ["e0", "e1"], "capacity": 1}]},
    {
        "type": "laminar",
        "blocks": [{"elements": ["e0"], "capacity": 1}, {"elements": ALL, "capacity": 2}],
    },
    {"type": "graphic", "edges": TRIANGLE["constraint"]["edges"]},
    # Greedy without augmenting paths would give this one the rank 1.
    {"type": "transversal", "neighbors": {"e0": ["s", "t"], "e1": ["s"], "e2": ["s"]}},
    {"type": "linear", "field": 2, "vectors": {"e0": [1, 1, 0], "e1": [0, 1, 1], "e2": [1, 0, 1]}},
    {"type": "linear", "field": "rational", "vectors": {"e0": [2, 1], "e1": [4, 2], "e2": [0, 1]}},
    {"type": "bases", "bases": [["e0", "e2"], ["e1", "e2"]]},
    lambda chosen: len(chosen) <= 2,
]


@pytest.mark.parametrize("matroid", RANK_TWO)
def test_a_false_rank_is_rejected_in_every_kind(matroid):
    document = under([matroid], FREE * 3)
    assert check(*claim(document, ["e0", "e2"], [["rank", 0, ALL, 2]], [bound({0: 1})])).profit == 2
    with pytest.raises(Invalid, match="has rank 2, not 1"):
        check(*claim(document, ["e0"], [["rank", 0, ALL, 1]], [bound({0: 1})]))
    with pytest.raises(Invalid, match="infeasible"):
        check(*claim(document, ALL, [], [bound()]))


@pytest.mark.parametrize(
    ("document", "selected", "changes", "reason"),
    [
        (SACK, ["e0", "e1"], {}, "over the budget"),
        (SQUARE, ["e0", "e1"], {}, "infeasible"),
        (WIDE, ["e1", "e2", "e3"], {}, "infeasible"),
        (graph_document(["aa"], FREE, 0, capacities={"a": 2}), ["e0"], {}, "infeasible"),
        (SACK, ["e1", "e1"], {"profit": 6}, "listed twice"),
        (SACK, ["e9"], {}, "no element 'e9'"),
        (SACK, ["e0"], {"profit": 6}, "have profit 5"),
    ],
)
def test_a_false_solution_is_rejected(document, selected, changes, reason):
    with pytest.raises(Invalid, match=reason):
        check(*claim(document, selected, [], [bound()], upper_bound=99, **changes))


def test_no_element_is_fixed_both_ways():
    tree = [fix({}, ["e0"], ["e0"]), bound()]
    with pytest.raises(Invalid, match="do not justify"):
        check(*claim(SACK, [], [], tree, upper_bound=99))


def test_steps_after_the_last_leaf_are_rejected():
    with pytest.raises(Invalid, match="follows a complete tree"):
        check(*claim(SACK, ["e1", "e2"], BUDGET, [*SACK_TREE, bound()]))


@pytest.mark.parametrize(
    "matroid",
    [
        {"type": "partition", "blocks": [{"elements": ALL[:k], "capacity": 1} for k in (1, 2)]},
        {"type": "laminar", "blocks": [{"elements": b, "capacity": 1} for b in (ALL[:2], ALL[1:])]},
        {"type": "bases", "bases": [["e0"], ["e1", "e2"]]},
        {"type": "bases", "bases": [["e0", "e1"], ["e2", "e3"]]},
        {"type": "linear", "field": 4, "vectors": {f"e{e}": [e] for e in range(4)}},
        {"type": "linear", "field": 3215031751, "vectors": {f"e{e}": [e] for e in range(4)}},
    ],
)
def test_a_set_system_that_is_no_matroid_is_refused(matroid):
    """Greedy would give it false ranks."""
    with pytest.raises(Malformed, match="instance"):
        check(*claim(under([matroid], FREE * 4), [], [], [bound()], upper_bound=4))


@pytest.mark.parametrize(
    "changes",
    [
        {"version": 3},
        {"format": "budgeted-result"},
        {"upper_bound": "NaN"},
        {"upper_bound": "1e999999999"},
        {"upper_bound": "1/0"},
        {"upper_bound": "1e4300"},
        {"upper_bound": "1e-4300"},
        {"selected": [7]},
        {"trust": "me"},
        {"tree": {}},
        {"tree": [{"step": "believe"}]},
        {"tree": [{"step": "bound"}]},
        {"tree": [bound({0: 1.5})]},
        {"tree": [bound({0: True})]},
        {"tree": [{**bound({0: 1}), "multipliers": []}]},
        {"tree": [{**fix({}), "greedy": 0}]},
        {"rows": [["cover", ALL, 1]]},
        {"rows": [["count", ALL, "1/2"]]},
        {"rows": [["count", ALL, 1, [0.5, 0.5, 0.5]]]},
        {"rows": [["count", ALL, 1, [1]]]},
    ],
    ids=str,
)
def test_a_malformed_certificate_is_named_as_such(changes):
    document, certificate = HONEST["branches"]
    with pytest.raises(Malformed):
        check(document, {**certificate, **changes})


def with_first(**changes):
    return {**SACK, "elements": [{**SACK["elements"][0], **changes}]}


@pytest.mark.parametrize(
    "document",
    [
        *(under([{**matroid, "elements": ["e0"]}], FREE * 3) for matroid in RANK_TWO[:-1]),
        under([{"type": "laminar", "blocks": [{"elements": [], "capacity": 1, "least": 1}]}], FREE),
        under([{"type": "partition", "blocks": [{"elements": ["e0", "e0"], "capacity": 1}]}], FREE),
        under([{"type": "bases", "bases": [["e0", "e0"]]}], FREE),
        {**SQUARE, "elements": TRIANGLE["elements"]},
        with_first(weight=9),
        with_first(id=float("nan")),
        with_first(cost="٢"),
        with_first(cost=-1),
    ],
)
def test_an_instance_that_the_solver_refuses_is_not_read_some_other_way(document):
    with pytest.raises(budgeted.InputError):
        budgeted.from_document(document)
    with pytest.raises(Malformed, match="instance"):
        Model(document)


def test_the_solver_refuses_vectors_that_the_checker_could_not_read():
    vectors = {"e0": [Fraction(1, 10**450 + k) for k in range(8)]}
    document = under([{"type": "linear", "field": "rational", "vectors": vectors}], FREE)
    with pytest.raises(budgeted.InputError, match="common denominator"):
        budgeted.from_document(document)


def test_a_tree_may_be_far_deeper_than_the_stack():
    depth = 20_000
    rows = [["count", [], k] for k in range(depth)]
    tree = [*map(split, range(depth)), bound(), *(empty({r: 1}) for r in reversed(range(depth)))]
    assert check(*claim(under([], FREE), ["e0"], rows, tree)).upper_bound == 1
