"""A correct solver that shares no code with the package, and variants with one fault each.

As a program: python faulty_solvers.py NAME [INSTANCE.json]. Without a file it is persistent.
"""

import json
import sys
from collections import Counter
from fractions import Fraction


def is_matching(instance, ids):
    constraint = instance["constraint"]
    edges = [constraint["edges"][id_] for id_ in ids]
    degree = Counter(v for edge in edges for v in edge)
    capacity = constraint.get("capacities", {})
    return all(u != v for u, v in edges) and all(degree[v] <= capacity.get(v, 1) for v in degree)


def search(instance, feasible=is_matching, number=lambda n: n, fits=None, slack=0):
    """Branch and bound. Each argument is a place where a fault can go."""
    budget = number(instance["budget"])
    fits = fits or (lambda cost, budget: cost <= budget)
    items = [(number(e["profit"]), number(e["cost"]), e["id"]) for e in instance["elements"]]
    best = [0, []]

    def extend(chosen, profit, cost, rest):
        if profit > best[0]:
            best[:] = profit, chosen
        rest = [
            (p, c, id_)
            for p, c, id_ in rest
            if fits(cost + c, budget) and feasible(instance, [*chosen, id_])
        ]
        for i, (p, c, id_) in enumerate(rest):
            if profit + sum(item[0] for item in rest[i:]) <= best[0] * (1 + slack):
                return
            extend([*chosen, id_], profit + p, cost + c, rest[i + 1 :])

    extend([], 0, 0, sorted((item for item in items if item[0] > 0), reverse=True))
    return best[1]


def profit_of(instance, ids):
    return sum(e["profit"] for e in instance["elements"] if e["id"] in ids)


def only(instance, keep):
    return {**instance, "elements": [e for e in instance["elements"] if keep(e)]}


def correct(instance):
    return search(instance)


def strict_budget(instance):
    return search(instance, fits=lambda cost, budget: cost < budget)


def budget_tolerance(instance):
    return search(instance, fits=lambda cost, budget: cost <= budget * (1 + Fraction(1, 10**9)))


def float_sums(instance):
    return search(instance, number=float)


def truncates_decimals(instance):
    return search(instance, number=int)


def int32(instance):
    return search(instance, number=lambda n: (n + 2**31) % 2**32 - 2**31)


def relative_gap(instance):
    return search(instance, slack=Fraction(1, 10**4))


def skips_free_elements(instance):
    return search(only(instance, lambda e: e["cost"] > 0))


def divides_by_cost(instance):
    instance["elements"].sort(key=lambda e: e["profit"] / e["cost"])
    return search(instance)


def needs_an_element(instance):
    max(e["profit"] for e in instance["elements"])
    return search(instance)


def keeps_last_parallel_edge(instance):
    last = {frozenset(ends): id_ for id_, ends in instance["constraint"]["edges"].items()}
    return search(only(instance, lambda e: e["id"] in last.values()))


def allows_loops(instance):
    def feasible(instance, ids):
        ends = [v for id_ in ids for v in set(instance["constraint"]["edges"][id_])]
        return len(ends) == len(set(ends))

    return search(instance, feasible)


def assumes_two_sides(instance):
    def feasible(instance, ids):
        edges = [instance["constraint"]["edges"][id_] for id_ in ids]
        return len({u for u, _ in edges}) == len({v for _, v in edges}) == len(edges)

    return search(instance, feasible)


def at_most_three(instance):
    return search(instance, lambda instance, ids: len(ids) <= 3 and is_matching(instance, ids))


def greedy(instance):
    chosen, left = [], instance["budget"]
    for e in sorted(instance["elements"], key=lambda e: -e["profit"]):
        if e["profit"] > 0 and e["cost"] <= left and is_matching(instance, [*chosen, e["id"]]):
            chosen.append(e["id"])
            left -= e["cost"]
    return chosen


def returns_positions(instance):
    best = search(instance)
    return [i for i, e in enumerate(instance["elements"]) if e["id"] in best]


def lists_each_end(instance):
    return [id_ for id_ in search(instance) for _ in instance["constraint"]["edges"][id_]]


def none_for_nothing(instance):
    return search(instance) or None


def rounds_its_profit(instance):
    best = search(instance)
    return {"selected": best, "profit": round(profit_of(instance, best))}


def bounds_by_greedy(instance):
    return {"selected": search(instance), "upper_bound": profit_of(instance, greedy(instance))}


def ignores_capacities(instance):
    instance["constraint"].pop("capacities")
    return search(instance)


FAULTY = {
    strict_budget: "below-ratio",
    budget_tolerance: "over-budget",
    float_sums: "below-ratio",
    truncates_decimals: "over-budget",
    int32: "over-budget",
    relative_gap: "below-ratio",
    skips_free_elements: "below-ratio",
    divides_by_cost: "crash",
    needs_an_element: "crash",
    keeps_last_parallel_edge: "below-ratio",
    allows_loops: "infeasible",
    assumes_two_sides: "infeasible",
    at_most_three: "below-ratio",
    greedy: "below-ratio",
    returns_positions: "unknown-element",
    lists_each_end: "repeated-element",
    none_for_nothing: "malformed",
    rounds_its_profit: "misreported-profit",
    bounds_by_greedy: "false-bound",
}

if __name__ == "__main__":
    texts = sys.stdin
    if sys.argv[2:]:
        with open(sys.argv[2]) as file:
            texts = [file.read()]
    for text in texts:
        answer = globals()[sys.argv[1]](json.loads(text, parse_float=Fraction))
        answer = answer if isinstance(answer, dict) else {"selected": answer}
        print(json.dumps(answer, default=str), flush=True)
