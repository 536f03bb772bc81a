"""Sweeps discard solutions, so each of their paths is held against exhaustive search."""

import os
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest

import budgeted
from budgeted.search import sweeping
from budgeted.search.proof import sweep as sweeps
from budgeted.search.proof import usages
from budgeted.search.proof.fractional import FractionalKnapsack
from budgeted.search.proof.sweep import Setting, sweep
from budgeted_verify import checker
from budgeted_verify.generators.random_instances import document_of
from tests import mixed_forms
from tests.benchmarks import held_out
from tests.budgeted.search.test_certified import stop_after
from tests.comparison import checked, compare, sweeps_first

KNAPSACK = {"type": "matroids", "matroids": []}


def finished(run):
    try:
        while True:
            next(run)
    except StopIteration as end:
        return end.value


def has_sweep(certificate):
    return any(step["step"] == "sweep" for step in certificate["tree"])


def test_forced_sweeps_agree_with_exhaustive_search():
    seen = compare("plain", range(400))
    assert min(seen["proofs with a sweep"], seen["64-bit sweeps"], seen["wide sweeps"]) > 80


def random_setting(rng):
    """Any multipliers and any order will do. Entries of 40 bits make keys of more than 62."""
    size, unit = rng.randint(0, 8), 10 ** rng.choice([0, 0, 8, 15, 16, 17, 18, 40])
    entry = rng.choice([1, 1, 3, 2**40])
    signs = [rng.choice([1, 1, -1]) for _ in range(rng.randint(0, 4))]
    cost = [unit * rng.randint(0, 5) + rng.randint(0, 3) for _ in range(size)]
    profit = [unit * rng.randint(-1, 5) + rng.randint(0, 3) for _ in range(size)]
    entries = [
        [(i, sign * rng.randint(1, entry)) for i, sign in enumerate(signs) if rng.random() < 0.5]
        for _ in range(size)
    ]
    rooms = [sign * rng.randint(0, (1 + (sign > 0)) * entry) for sign in signs]
    denominator = rng.choice([1, 4])
    multipliers = [rng.randint(0, 2 * unit * denominator // entry) for _ in signs]
    target = rng.randint(-1, 8) * unit + rng.randint(0, 6)
    return Setting(cost, profit, entries, rooms, multipliers, denominator, sum(cost) // 2, target)


def value_of(setting, places):
    """The profit, or None if these elements break the budget or a row."""
    entries = [entry for place in places for entry in setting.entries[place]]
    fits = all(sum(a for j, a in entries if j == i) <= b for i, b in enumerate(setting.rooms))
    fits &= sum(setting.cost[place] for place in places) <= setting.budget
    return sum(setting.profit[place] for place in places) if fits else None


def test_a_sweep_finds_the_best_set_and_counts_as_the_checker_does():
    narrow = reached = 0
    for seed in range(1500):
        setting = random_setting(Random(seed))
        subsets = (np.flatnonzero(bits) for bits in product([0, 1], repeat=len(setting.cost)))
        values = [value_of(setting, places) for places in subsets]
        best = [max(v for v in values if v is not None)] if set(values) - {None} else []
        swept = finished(sweep(setting))
        found = [value_of(setting, places) for places in swept.survivors[:1]]
        assert found == [value for value in best if value >= setting.target], seed

        columns = zip(setting.cost, setting.profit, setting.entries, strict=True)
        items = [checker.Item(c, p, dict(entries)) for c, p, entries in columns]
        rows = setting.rooms, setting.multipliers, setting.denominator
        theirs = checker.Sweep(items, *rows, setting.budget, setting.target)
        assert swept.states == sum(list(theirs.widths())[1:]), seed
        narrow, reached = narrow + setting.fits, reached + bool(found)
    assert 400 < narrow < 1100 and 400 < reached < 1100


@pytest.mark.parametrize("bits", [8, 30, 31, 32, 45, 54, 55, 56, 58])
def test_the_fractional_knapsack_is_exact_where_products_overflow(bits):
    rng = Random(bits)
    for _ in range(60):
        costs = [
            rng.choice([0, 2**bits - rng.randint(0, 9), rng.getrandbits(bits)]) for _ in "abcde"
        ]
        gains = [
            rng.choice([-1, 2**bits - rng.randint(0, 9), rng.getrandbits(bits)]) for _ in costs
        ]
        rest = FractionalKnapsack(costs, gains, np.int64)
        rest.remove(0)
        pairs = sorted(
            (Fraction(c, g), c, g) for c, g in zip(costs[1:], gains[1:], strict=True) if g > 0
        )
        budgets = [rng.randint(0, sum(costs) + 1) for _ in range(20)] + [
            max(0, c - 1) for c in costs
        ]
        for budget, found in zip(budgets, rest.at(np.array(budgets)).tolist(), strict=True):
            exact, left = 0, budget
            for _, cost, gain in pairs:
                exact += gain * (min(1, Fraction(left, cost)) if cost else 1)
                left = max(0, left - cost)
            assert found == exact // 1


@pytest.fixture(scope="module")
def unlimited():
    return compare("plain", range(30))["proofs with a sweep"]


@pytest.mark.parametrize(
    ("module", "limit", "value"),
    [
        (sweeps, "MOST_STATES", 6),
        (sweeps, "MOST_GROUPS", 4),
        (sweeps, "MOST_AT_ONCE", 2),
        (usages, "MOST_OPEN_ROWS", 0),
        (usages, "MOST_USAGE_WORDS", 3),
        (sweeping, "_MOST_FREE", 4),
    ],
)
def test_past_a_limit_the_search_falls_back_and_is_still_right(
    module, limit, value, unlimited, monkeypatch
):
    monkeypatch.setattr(module, limit, value)
    monkeypatch.setattr(sweeping, "_BEAM", 1)
    assert compare("plain", range(30))["proofs with a sweep"] < unlimited


def test_a_beam_that_drops_a_state_proves_nothing():
    """The state of best bound leads to 5, and the optimum is 6."""
    setting = Setting([4, 3, 3], [5, 3, 3], [[]] * 3, [], [], 1, 6, 6)
    assert finished(sweep(setting)).survivors == [[2, 1]]
    assert finished(sweep(setting, beam=1)) == (None, [])


def test_the_solver_stays_within_what_the_checker_takes():
    assert sweeps.MOST_STATES <= checker.MOST_STATES and sweeps.MOST_AT_ONCE <= checker.MOST_AT_ONCE
    assert usages.MOST_OPEN_ROWS <= checker.MOST_OPEN_ROWS
    assert usages.MOST_USAGE_WORDS <= checker.MOST_USAGE_WORDS


def test_a_stop_among_sweeps_leaves_a_proof_of_the_bound_so_far(monkeypatch):
    document = held_out.PISINGER["circle"](200, 1000, 100)
    with sweeps_first():
        best = checked(document)[0].profit
        runs = [checked(document, **stop_after(monkeypatch, n)) for n in range(0, 600, 25)]
    assert all(result.profit <= best <= result.upper_bound for result, _ in runs)
    assert sum(result.status == "stopped" and has_sweep(proof) for result, proof in runs) >= 3


def test_version_1_is_written_unless_there_is_a_sweep():
    for seed in range(40):
        document = mixed_forms.plain(seed)
        with sweeps_first():
            (new, proof), (old, plain) = checked(document), checked(document, certificate_version=1)
        assert proof["version"] == 1 + has_sweep(proof)
        assert (plain["version"], old.details["sweeps"], old.profit) == (1, 0, new.profit)


def test_a_gap_is_kept():
    for seed in range(60):
        document = mixed_forms.plain(seed)
        with sweeps_first():
            result, _ = checked(document, gap="1/20")
        best = mixed_forms.best_value(document)
        assert Fraction(19, 20) * result.upper_bound <= result.profit <= best <= result.upper_bound


def by_table(document):
    """The textbook programme over costs."""
    best = np.zeros(document["budget"] + 1, np.int64)
    for element in document["elements"]:
        if (cost := element["cost"]) < len(best):
            best[cost:] = np.maximum(best[cost:], best[:-cost] + element["profit"])
    return int(best[-1])


@pytest.mark.parametrize("name", held_out.PISINGER)
def test_pisingers_classes(name):
    document = held_out.PISINGER[name](30 if name == "similar-weights" else 300, 1000, 7)
    result, _ = checked(document)
    assert result.profit == result.upper_bound == by_table(document)
    assert result.details["nodes"] < 1000


@pytest.mark.parametrize("name", ["grid", "hubs", "nested-groups", "two-hierarchies"])
def test_sweeps_and_branching_agree_on_graphs(name):
    document = held_out.STRUCTURED[name](250, 7)
    with sweeps_first():
        swept, _ = checked(document)
    assert swept.profit == checked(document, certificate_version=1)[0].profit


@pytest.mark.parametrize("offset", [0, 10**6])
def test_a_bound_that_is_hard_to_hit_is_hit(offset):
    """Subset sum and strong correlation, with a budget that a planted set fills to the unit."""
    rng = Random(offset)
    costs = sorted(rng.randint(1, 10**7 if offset else 10**9) for _ in range(2000))
    budget = sum(rng.sample(costs[980:1020], 20)) + sum(costs[:980])
    result, _ = checked(
        document_of([(c + offset, c) for c in costs], KNAPSACK, budget), time_limit=120
    )
    assert result.profit == result.upper_bound == budget + 1000 * offset
    assert result.details["nodes"] < 500


def test_clusters_on_a_lattice_are_split_by_two_sums():
    """Costs near 1/2, 1/4, … of the budget, each plus 1% of it: too many to count one by one."""
    rng, budget = Random(1), 2**10 * 10**7
    bases = [budget // 2**k + budget // 100 + 1 for k in range(1, 8) for _ in range(14)]
    pairs = [(base + rng.randint(1, 99), base + rng.randint(1, 99)) for base in bases]
    result, proof = checked(document_of(pairs, KNAPSACK, budget), certificate_version=1)
    assert result.status == "optimal" and result.details["nodes"] < 400
    assert any(row[0] == "count" and 63 in row[-1] for row in proof["rows"] if len(row) == 4)


HARD = {"ks_30_0": 99798, "ks_60_0": 99837, "ks_400_0": 3967180, "ks_106_0": 106925262}


@pytest.mark.skipif(not os.environ.get("BUDGETED_DATA"), reason="BUDGETED_DATA is not set")
@pytest.mark.parametrize(("name", "best"), {**HARD, "f8_l-d_kp_23_10000": 9767}.items())
def test_the_knapsacks_that_branching_leaves_open(name, best):
    instance = budgeted.read(os.path.join(os.environ["BUDGETED_DATA"], "kp-hard", name))
    result, _ = checked(budgeted.to_document(instance))
    assert result.profit == result.upper_bound == best
