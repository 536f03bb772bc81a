"""HiGHS, SCIP and CP-SAT on the plain model of a case: a row per vertex or block, and the budget.

No compact model of a large forest is fast, so under "graphic" a peer solves without it, and then
gets a row for each overfull component, until the best forest in its answer is within the gap.
"""

import time
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree

CORES = 2


class Answer(NamedTuple):
    chosen: np.ndarray
    bound: float
    finished: bool


def solve(peer, case, gap, seconds):
    deadline, size = time.monotonic() + seconds, len(case.cost)
    keys = case.limited_keys()
    matrix = csr_array((0, size))
    if keys:
        places = np.concatenate(keys), np.tile(np.arange(size), len(keys))
        matrix = csr_array((np.ones(len(places[0])), places))
    limit = np.full(matrix.shape[0], case.capacity)
    while True:
        answer = PEERS[peer](case, matrix, limit, gap, max(0.01, deadline - time.monotonic()))
        if case.structure != "graphic":
            return answer
        forest = best_forest(case, answer.chosen)
        good = len(forest) == len(answer.chosen)
        good |= case.profit[forest].sum() >= (1 - gap) * answer.bound
        if good or not answer.finished:
            return answer._replace(chosen=forest)
        cuts, ranks = _component_rows(case, answer.chosen)
        matrix, limit = vstack([matrix, cuts], "csr"), np.append(limit, ranks)


def best_forest(case, chosen):
    chosen = chosen[np.argsort(-case.profit[chosen], kind="stable")]
    ends = np.sort([case.u[chosen], case.v[chosen]], axis=0)
    first = np.unique(ends, axis=1, return_index=True)[1]
    vertices = max(case.u.max(), case.v.max()) + 1
    graph = csr_array((first + 1.0, tuple(ends[:, first].astype(np.int32))), (vertices, vertices))
    return chosen[minimum_spanning_tree(graph).data.astype(int) - 1]


def _component_rows(case, chosen):
    """Peel off the leaves; each component that remains has at least as many edges as vertices."""
    vertices = max(case.u.max(), case.v.max()) + 1
    while True:
        u, v = case.u[chosen], case.v[chosen]
        degree = np.bincount(np.append(u, v), minlength=vertices)
        if (inner := (degree[u] > 1) & (degree[v] > 1)).all():
            break
        chosen = chosen[inner]
    graph = csr_array((np.ones(len(u)), (u, v)), (vertices, vertices))
    count, label = connected_components(graph, directed=False)
    inside = np.flatnonzero(label[case.u] == label[case.v])
    rows = csr_array((np.ones(len(inside)), (label[case.u[inside]], inside)), (count, len(case.u)))
    cyclic = np.unique(label[u])
    return rows[cyclic], np.bincount(label)[cyclic] - 1


def _rows(matrix, limit):
    for i, most in enumerate(limit.tolist()):
        members = matrix.indices[matrix.indptr[i] : matrix.indptr[i + 1]].tolist()
        if len(members) > most:
            yield members, most


def highs(case, matrix, limit, gap, seconds):
    import highspy

    size = len(case.cost)
    model = highspy.Highs()
    # HiGHS and the others divide by the profit, where budgeted divides by the bound.
    options = {"output_flag": False, "mip_rel_gap": gap / (1 - gap), "time_limit": float(seconds)}
    for name, value in options.items():
        model.setOptionValue(name, value)
    model.addVars(size, np.zeros(size), np.ones(size))
    model.changeColsCost(size, np.arange(size), case.profit.astype(float))
    model.changeColsIntegrality(size, np.arange(size), np.ones(size, np.uint8))
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    rows = vstack([matrix, csr_array(case.cost[None].astype(float))], "csr")
    upper = np.append(limit, case.budget).astype(float)
    lower = np.full(len(upper), -np.inf)
    model.addRows(len(upper), lower, upper, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
    model.run()
    chosen = np.flatnonzero(np.array(model.getSolution().col_value) > 0.5)
    finished = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Answer(chosen, model.getInfo().mip_dual_bound, finished)


def scip(case, matrix, limit, gap, seconds):
    from pyscipopt import Model, quicksum

    model = Model()
    model.hideOutput()
    model.setParams({"limits/gap": gap / (1 - gap), "limits/time": seconds})
    x = [model.addVar(vtype="B", obj=profit) for profit in case.profit.tolist()]
    model.setMaximize()
    for members, most in _rows(matrix, limit):
        model.addCons(quicksum(x[e] for e in members) <= most)
    costs = zip(case.cost.tolist(), x, strict=True)
    model.addCons(quicksum(cost * x_e for cost, x_e in costs) <= case.budget)
    model.optimize()
    best = model.getBestSol() if model.getNSols() else None
    chosen = np.flatnonzero([best is not None and best[x_e] > 0.5 for x_e in x])
    return Answer(chosen, model.getDualbound(), model.getStatus() in ("optimal", "gaplimit"))


def cp_sat(case, matrix, limit, gap, seconds):
    """CP-SAT takes only whole coefficients in rows, so float costs are rounded up to 0.001."""
    from ortools.sat.python import cp_model

    model, total = cp_model.CpModel(), cp_model.LinearExpr
    x = [model.new_bool_var("") for _ in case.cost]
    for members, most in _rows(matrix, limit):
        model.add(total.sum([x[e] for e in members]) <= most)
    scale = 1000 if case.cost.dtype == float else 1
    costs = np.ceil(case.cost * scale).astype(int).tolist()
    model.add(total.weighted_sum(x, costs) <= case.budget * scale)
    model.maximize(total.weighted_sum(x, case.profit.tolist()))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = CORES
    solver.parameters.relative_gap_limit = gap / (1 - gap)
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(model)
    chosen = np.flatnonzero(list(solver.response_proto.solution))
    return Answer(chosen, solver.best_objective_bound, status == cp_model.OPTIMAL)


PEERS = {"HiGHS": highs, "SCIP": scip, "CP-SAT": cp_sat}
LIBRARIES = {"HiGHS": "highspy", "SCIP": "pyscipopt", "CP-SAT": "ortools.sat.python.cp_model"}
