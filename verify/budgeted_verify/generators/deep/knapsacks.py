"""Profits, costs and budgets that are hard for knapsack algorithms, or easy to get slightly wrong.

The classes from `correlated` to `spanner` are those of Pisinger, "Where are the hard knapsack
problems?" (2005). Costs stay small unless large ones are the point, so that a solver with a table
over the budget gets through most families.
"""

import math
from fractions import Fraction
from itertools import accumulate
from random import Random

from budgeted_verify.generators import numbers
from budgeted_verify.generators.deep import magnitudes
from budgeted_verify.generators.numbers import Pairs
from budgeted_verify.generators.posing import Sketch


def _draft(pairs: Pairs, budget: int) -> Sketch:
    return Sketch([p for p, _ in pairs], [c for _, c in pairs], budget=max(0, budget))


def _budgeted(rng: Random, pairs: Pairs, top: int) -> Sketch:
    """With a budget of one of the kinds at which solvers go wrong."""
    costs = [cost for _, cost in pairs]
    total = sum(costs)
    share = min(total, top) * rng.randint(5, 95) // 100
    style = rng.random()
    if style < 0.55:
        return _draft(pairs, share)
    if style < 0.7:  # greedy fills it exactly, or misses by 1
        order = sorted(pairs, key=lambda pair: Fraction(-pair[0], max(1, pair[1])))
        filled = next((s for s in accumulate(c for _, c in order) if s >= share), total)
        return _draft(pairs, filled - rng.randrange(2))
    if style < 0.8:  # at or beside a round number
        round_ = rng.choice((1 << share.bit_length() >> 1, 10 ** (len(str(share)) - 1)))
        return _draft(pairs, round_ + rng.choice((-1, 0, 0, 1)))
    few = sum(rng.sample(costs, min(len(costs), rng.randint(1, 4))))
    return _draft(
        pairs, rng.choice((few, few, max(costs, default=0), total - few, total - 1, total))
    )


def _costs(rng: Random, size: int, most: int) -> list[int]:
    return [rng.randint(1, most) for _ in range(size)]


def _hard_range(rng: Random, size: int, top: int) -> int:
    """The proofs of the hard classes grow with size × range, so larger cases get less range."""
    return max(1, min(top // 4, rng.choice((30, 100, 1000, 10**4)), max(30, 3 * 10**5 // size)))


def uncorrelated(rng: Random, size: int, top: int) -> Sketch:
    profit, cost = magnitudes.ordinary(rng, top), magnitudes.ordinary(rng, top)
    pairs = zip(_costs(rng, size, profit), _costs(rng, size, cost), strict=True)
    return _budgeted(rng, list(pairs), top)


def few_fit(rng: Random, size: int, top: int) -> Sketch:
    """A budget that binds and is still quick to prove, at any size and under any constraint."""
    costs = _costs(rng, size, min(top, rng.choice((30, 100, 1000))))
    profits = _costs(rng, size, min(top, rng.choice((100, 1000, 10**4))))
    return Sketch(profits, costs, budget=sum(sorted(costs)[: rng.randint(2, 25)]) * 2 // 3)


def weakly_correlated(rng: Random, size: int, top: int) -> Sketch:
    most = min(top, rng.choice((100, 1000, 1000, 10**4)))
    return _budgeted(rng, numbers.weakly_correlated(rng, size, most), top)


def correlated(rng: Random, size: int, top: int) -> Sketch:
    """Strongly or almost strongly: a profit is its cost plus about a constant."""
    most = _hard_range(rng, size, top)
    bonus, noise = 1 + most // 10, rng.choice((0, 0, 1 + most // 500))
    pairs = [(c + bonus + rng.randint(-noise, noise), c) for c in _costs(rng, size, most)]
    return _budgeted(rng, pairs, top)


def inverse_correlated(rng: Random, size: int, top: int) -> Sketch:
    """A cost is its profit plus a constant, so solvers bound the number of items from below."""
    most = min(top, rng.choice((100, 1000, 10**4, 10**4)), max(100, 2 * 10**6 // size))
    return _budgeted(rng, [(c, p) for p, c in numbers.strongly_correlated(rng, size, most)], top)


def wide_correlated(rng: Random, size: int, top: int) -> Sketch:
    """Strongly correlated up to a million: a few dozen items then overflow a list of states."""
    pairs = numbers.strongly_correlated(rng, size, min(top, 10**6))
    return _draft(pairs, sum(cost for _, cost in pairs) * rng.randint(30, 70) // 100)


def subset_sum(rng: Random, size: int, top: int) -> Sketch:
    """Sometimes with even costs and an odd budget, so that no solution meets the bound."""
    step = rng.choice((1, 1, 2))
    costs = [step * cost for cost in _costs(rng, size, _hard_range(rng, size, top))]
    draft = _budgeted(rng, [(cost, cost) for cost in costs], top)
    return _draft([(cost, cost) for cost in costs], (draft.budget or 0) | (step - 1))


def curved(rng: Random, size: int, top: int) -> Sketch:
    """Profit ceiling, circle, or multiple strongly correlated: the cost decides the profit."""
    most = _hard_range(rng, size, top)
    curve = rng.choice(
        (
            lambda c: 3 * -(-c // 3),
            lambda c: 1 + 2 * math.isqrt(4 * most**2 - (c - 2 * most) ** 2) // 3,
            lambda c: c + most * (3 if c % 6 == 0 else 2) // 10,
        )
    )
    return _budgeted(rng, [(curve(c), c) for c in _costs(rng, size, most)], top)


def spanner(rng: Random, size: int, top: int) -> Sketch:
    """Every item is a small multiple of one of two or three."""
    draw = rng.choice((numbers.uncorrelated, numbers.strongly_correlated))
    base = draw(rng, rng.randint(2, 3), max(1, _hard_range(rng, size, top) // 5))
    pairs = [(k * p, k * c) for p, c in rng.choices(base, k=size) for k in [rng.randint(1, 10)]]
    return _budgeted(rng, pairs, top)


def equal_items(rng: Random, size: int, top: int) -> Sketch:
    """Many copies of a few items, which solvers merge or split in powers of two."""
    draw = rng.choice((numbers.uncorrelated, numbers.weakly_correlated))
    kinds = draw(rng, rng.choice((1, 2, 3, 5, 8, 20)), min(top, rng.choice((20, 100, 300))))
    return _budgeted(rng, rng.choices(kinds, k=size), top)


def ties(rng: Random, size: int, top: int) -> Sketch:
    """Items that share a cost, a profit or a ratio, and differ in the rest."""
    shared = _costs(rng, rng.randint(1, 3), min(top, rng.choice((3, 10, 100))))
    free = _costs(rng, size, min(top, rng.choice((5, 30, 100))))
    style, drawn = rng.randrange(3), zip(rng.choices(shared, k=size), free, strict=True)
    return _budgeted(rng, [((s, f), (f, s), (s * f, f))[style] for s, f in drawn], top)


def far_from_greedy(rng: Random, size: int, top: int) -> Sketch:
    """The optimum takes an item with one of the worst ratios, or leaves out one of the best.

    All other costs are multiples of a step. The budget has a remainder that only the poor item can
    use, or it has none, and the good item wastes most of a step.
    """
    step = rng.choice((7, 10, 16, 50))
    multiples = _costs(rng, size - 1, rng.choice((1, 3, 8)))
    pairs = [(k * step * 10 + rng.randint(0, k * step * 5), k * step) for k in multiples]
    budget = step * (min(sum(multiples), top // step) * rng.randint(30, 70) // 100)
    if rng.random() < 0.5:
        cost = rng.randint(1, step - 1)
        return _draft([*pairs, (rng.randint(1, 10 * cost), cost)], budget + cost)
    return _draft([*pairs, (rng.randint(16, 30), 1)], budget)


def many_swaps(rng: Random, size: int, top: int) -> Sketch:
    """Greedy takes items of cost k + 1. To fill the budget, many must give way to cost k."""
    k = rng.randint(2, max(2, min(size // 3, 120)))
    longer = size // 2
    pairs = [(4 * k * (k + 1) + 1, k + 1)] * longer + [(4 * k * k, k)] * (size - longer)
    return _draft(pairs, (k + 1) * (longer * rng.randint(70, 99) // 100) + rng.randint(1, k // 2))


def giant(rng: Random, size: int, top: int) -> Sketch:
    """One item with a poor ratio takes most of the budget. Whether it belongs is a close call."""
    most = min(top, rng.choice((10, 100)))
    pairs = numbers.weakly_correlated(rng, size - 1, most)
    total = sum(cost for _, cost in pairs)
    cost = total + rng.randint(1, most)
    profit = sum(profit for profit, _ in pairs) + rng.choice((-1, 1, 1, most))
    return _draft([*pairs, (profit, cost)], cost + rng.choice((0, 0, 1, most)))


def degenerate(rng: Random, size: int, top: int) -> Sketch:
    """Among ordinary items, some that are free, worthless, harmful or as large as the budget."""
    draft = uncorrelated(rng, size, top)
    budget = draft.budget or 0
    pairs = list(zip(draft.profits, draft.costs, strict=True))
    for e in rng.sample(range(size), magnitudes.between(rng, 1, size)):
        p, c = pairs[e]
        odd = ((p, 0), (p, 0), (0, c), (0, 0), (-p, c), (-p, 0), (p, budget), (9 * p, budget + 1))
        pairs[e] = rng.choice(odd)
    return _draft(pairs, budget)


def large_profits(rng: Random, size: int, top: int) -> Sketch:
    """Profits, or their sums, at the end of a word. The costs are small."""
    profits = rng.choice(
        (magnitudes.word_values(rng, size, top), magnitudes.word_sums(rng, size, size // 2, top))
    )
    costs = _costs(rng, size, min(top, rng.choice((10, 100, 1000))))
    return _budgeted(rng, list(zip(profits, costs, strict=True)), top)


def profit_sums(rng: Random, size: int, top: int) -> Sketch:
    """A budget that suits a table, whose cells hold each profit but not the best sum."""
    costs = _costs(rng, size, min(top, rng.choice((5, 30, 100))))
    edge = 1 << rng.choice((15, 24, 31, 31, 31, 32, 53, 63))
    profits = _costs(rng, size, min(top, edge // rng.choice((1, 2, 4)) - 1))
    return Sketch(profits, costs, budget=min(sum(costs) // 2, rng.randint(100, 2000)))


def large_budget(rng: Random, size: int, top: int) -> Sketch:
    """Too large for a table, so that a solver changes algorithm, rounds, or turns greedy."""
    draw = rng.choice((numbers.uncorrelated, numbers.weakly_correlated))
    most = magnitudes.large(rng, rng.choice((min(top, 10**9), top)))
    return _budgeted(rng, draw(rng, size, max(1, most // rng.choice((1, size)))), top)


def word_costs(rng: Random, size: int, top: int) -> Sketch:
    """Costs, or their sums, at the end of a word."""
    costs = rng.choice(
        (magnitudes.word_values(rng, size, top), magnitudes.word_sums(rng, size, size // 2, top))
    )
    profits = _costs(rng, size, rng.choice((magnitudes.ordinary(rng, top), max(costs))))
    return _budgeted(rng, list(zip(profits, costs, strict=True)), top)


def word_products(rng: Random, size: int, top: int) -> Sketch:
    """Comparing two ratios by multiplying across overflows a word, for some pairs of items."""
    factors = magnitudes.word_factors(rng, 2 * size, top)
    return _budgeted(rng, list(zip(factors[::2], factors[1::2], strict=True)), top)


def spread(rng: Random, size: int, top: int) -> Sketch:
    """Similar ratios at every order of magnitude, so that the small items vanish in rounding."""
    most = magnitudes.large(rng, top)
    costs = [magnitudes.between(rng, 1, most) for _ in range(size)]
    return _budgeted(rng, [(rng.randint(c // 2 + 1, min(top, 2 * c) + 1), c) for c in costs], top)


def outliers(rng: Random, size: int, top: int) -> Sketch:
    """One huge item belongs to the optimum, and sets any relative tolerance or common scale."""
    rest = weakly_correlated(rng, size - 1, min(top, 1000))
    profit = magnitudes.unit_of_ties(rng, 1, top)
    cost = rng.choice((1, 1, 1 + profit // 4))
    pairs = [*zip(rest.profits, rest.costs, strict=True), (profit, cost)]
    return _draft(pairs, (rest.budget or 0) + cost)


def close_ratios(rng: Random, size: int, top: int) -> Sketch:
    """Ratios that agree to as many digits as a double has, or more."""
    unit = magnitudes.unit_of_ties(rng, 20, top)
    noise, style = min(unit, rng.choice((3, 30, 1000))), rng.randrange(3)
    multiples = _costs(rng, size, rng.choice((3, 9, 20)))
    profits = [k * unit + rng.randint(0, noise) for k in multiples]
    costs = [(k, k * unit, k * unit + rng.randint(0, noise))[style] for k in multiples]
    return _budgeted(rng, list(zip(profits, costs, strict=True)), top)


def twin_items(rng: Random, size: int, top: int) -> Sketch:
    """Huge profits, in twos and threes that differ by 1 or 2. So do the best solutions."""
    most = min(top, rng.choice((10, 100, 1000)))
    unit = magnitudes.unit_of_ties(rng, most, top)
    kinds = numbers.uncorrelated(rng, 1 + size // 3, most)
    pairs = [(p * unit + rng.randrange(3), c) for p, c in rng.choices(kinds, k=size)]
    return _budgeted(rng, pairs, top)


def many_states(rng: Random, size: int, top: int) -> Sketch:
    """Large costs and nearly one ratio: no bound prunes, and no two subsets cost the same."""
    most = max(1, min(top // size, rng.choice((10**5, 10**6, 10**9))))
    bonus = rng.choice((0, most // 10))
    pairs = [(cost + bonus, cost) for cost in _costs(rng, size, most)]
    return _draft(pairs, sum(cost for _, cost in pairs) * rng.randint(35, 65) // 100)
