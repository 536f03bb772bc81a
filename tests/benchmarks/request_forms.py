"""Seeded tables for each kind of request, and the same request as plain rows for HiGHS."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

import budgeted


class Form(NamedTuple):
    table: dict
    options: dict
    """Of `from_columns`."""
    groups: list
    """For HiGHS: columns of labels, with the least and the most rows for each label."""

    def instance(self):
        return budgeted.from_columns(self.table, **self.options)


def _numbers(rng, size):
    """Profits that follow the costs loosely, as prices follow quality."""
    cost = rng.integers(1, 1001, size)
    return {"profit": np.maximum(1, cost + rng.integers(-300, 301, size)), "cost": cost}


def _two_costs(rng, size):
    return {"profit": rng.integers(1, 1001, size), "cost": rng.integers(1, 1001, size)}


def assignment(rng, size):
    n = size // 10
    u = np.arange(size) % n
    table = {"u": u, "v": n + np.append(u[:n], rng.integers(0, n, size - n))}
    options = {"minimize": True, "perfect": True, "budget": 300 * n}
    return Form(table | _two_costs(rng, size), options, [(["u", "v"], 1, 1)])


def perfect_matching(rng, size):
    n = size // 10 * 2
    u = np.append(np.arange(0, n, 2), rng.integers(0, n, size - n // 2))
    v = (u + np.append(np.ones(n // 2, int), rng.integers(1, n, size - n // 2))) % n
    options = {"minimize": True, "perfect": True, "budget": 150 * n}
    return Form({"u": u, "v": v} | _two_costs(rng, size), options, [(["u", "v"], 1, 1)])


def reviewers(rng, size):
    papers = size // 10
    people = papers * 3 // 4
    table = {"u": papers + rng.integers(0, people, size), "v": np.arange(size) % papers}
    loads = dict.fromkeys(table["u"].tolist(), 5) | dict.fromkeys(range(papers), 3)
    options = {"cover": "v", "capacities": loads, "budget": 1200 * papers}
    return Form(table | _two_costs(rng, size), options, [(["u"], 0, 5), (["v"], 3, 3)])


def matching_of_k(rng, size):
    n = size // 10
    table = {"u": rng.integers(0, n, size), "v": n + rng.integers(0, n, size)}
    k = n // 2
    options = {"exactly": k, "capacities": 1, "budget": 300 * k}
    return Form(table | _numbers(rng, size), options, [(["u", "v"], 0, 1), ([], k, k)])


def one_from_each(rng, size):
    table = {"group": np.arange(size) // 10} | _numbers(rng, size)
    return Form(table, {"exactly_per": {"group": 1}, "budget": 40 * size}, [(["group"], 1, 1)])


def exact_count(rng, size):
    k = size // 10
    return Form(_numbers(rng, size), {"exactly": k, "budget": 200 * k}, [([], k, k)])


def squad(rng, size):
    """15 players: 2, 5, 5 and 3 by position, and at most 3 of a club."""
    position, price = (
        rng.choice(4, size, p=[0.11, 0.33, 0.44, 0.12]),
        40 + rng.geometric(0.06, size),
    )
    points = np.maximum(0, 2 * price - 40 + rng.normal(0, 25, size)).astype(int)
    table = {"position": position, "club": rng.integers(0, 20, size)}
    quota = np.array([2, 5, 5, 3])
    options = {"exactly_per": {"position": dict(enumerate(quota))}, "at_most_per": {"club": 3}}
    groups = [(["position"], quota, quota), (["club"], 0, 3)]
    return Form(table | {"profit": points, "cost": price}, options | {"budget": 1000}, groups)


def staffing(rng, size):
    table = {"skill": np.arange(size) // 20, "site": rng.integers(0, size // 20, size)}
    options = {"minimize": True, "at_least_per": {"skill": 2}, "at_most_per": {"site": 3}}
    groups = [(["skill"], 2, np.inf), (["site"], 0, 3)]
    return Form(table | _two_costs(rng, size), options | {"budget": 25 * size}, groups)


def three_budgets(rng, size):
    table = _two_costs(rng, size) | {name: rng.integers(1, 1001, size) for name in ("a", "b")}
    limit = {"a": 100 * size, "b": 120 * size}
    return Form(table, {"knapsack": True, "limit": limit, "budget": 110 * size}, [])


def matching_with_limit(rng, size):
    n = size // 10
    table = {"u": rng.integers(0, n, size), "v": n + rng.integers(0, n, size)}
    table |= _two_costs(rng, size) | {"hours": rng.integers(1, 41, size)}
    return Form(table, {"limit": {"hours": 8 * n}, "budget": 200 * n}, [(["u", "v"], 0, 1)])


def quantities(rng, size):
    """A third as many rows, since their copies make about three elements of each."""
    rows = size // 3
    table = {"stock": rng.integers(1, 11, rows), "kind": np.arange(rows) // 10}
    options = {"copies": "stock", "at_most_per": {"kind": 12}, "budget": 300 * rows}
    return Form(table | _numbers(rng, rows), options, [(["kind"], 0, 12)])


FORMS = {
    make.__name__: make
    for make in (
        *(assignment, perfect_matching, reviewers, matching_of_k, one_from_each, exact_count),
        *(squad, staffing, three_budgets, matching_with_limit, quantities),
    )
}


def make(name, size, seed=0):
    return FORMS[name](np.random.default_rng([size, seed]), size)


def by_highs(form, seconds):
    """The objective's value, or None, and whether HiGHS finished. A row's copies are one column."""
    import highspy

    table, options, size = form.table, form.options, len(form.table["profit"])
    budgets = {"cost": options["budget"], **options.get("limit", {})}
    blocks = [(csr_array(table[name][None]), -np.inf, most) for name, most in budgets.items()]
    for columns, least, most in form.groups:
        labels = np.concatenate([table[name] for name in columns] or [np.zeros(size, int)])
        places = np.unique(labels, return_inverse=True)[1], np.arange(len(labels)) % size
        blocks.append((csr_array((np.ones(len(labels)), places)), least, most))
    rows = vstack([block[0] for block in blocks], "csr").astype(float)
    lower, upper = (
        np.concatenate([np.broadcast_to(b[side], b[0].shape[0]) for b in blocks]).astype(float)
        for side in (1, 2)
    )
    model = highspy.Highs()
    for name, value in {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": seconds}.items():
        model.setOptionValue(name, value)
    model.addVars(size, np.zeros(size), table.get("stock", np.ones(size)).astype(float))
    sign = 1.0 if options.get("minimize") else -1.0
    model.changeColsCost(size, np.arange(size), sign * table["profit"])
    model.changeColsIntegrality(size, np.arange(size), np.ones(size, np.uint8))
    model.addRows(len(upper), lower, upper, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
    model.run()
    ends = highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible
    found = model.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    value = int(np.rint(model.getSolution().col_value) @ table["profit"]) if found else None
    return value, model.getModelStatus() in ends
