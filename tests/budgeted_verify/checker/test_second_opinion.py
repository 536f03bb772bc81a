"""The checker agrees with a second one, written from the manual, on true proofs and on forgeries.

A forger here repairs each sweep's count of states, so no forgery fails on its count alone.
`python -m tests.budgeted_verify.checker.test_second_opinion SEEDS` runs a larger share.
"""

import sys
from collections import Counter
from contextlib import suppress
from random import Random
from unittest.mock import patch

import budgeted
from budgeted.search import tuning
from budgeted_verify import checker
from tests import second_checker as second
from tests.mixed_forms import best_value, mixed, plain

QUICK_SEEDS = range(12)
EAGER_SWEEPS = {
    "NODES_BEFORE_SWEEPS": 0,
    "NODES_OF_A_SPLIT": 0,
    "SWEEP_SHARE": 10**6,
    "SHARE_BESIDE_SPLITS": 10**6,
}


def solvers_proof(document):
    return checker.parse(budgeted.solve(budgeted.from_document(document)).certificate())


def verdict(document, certificate):
    """What both checkers take the certificate to prove; None if both refuse it."""
    first = other = None
    with suppress(checker.Invalid, checker.Malformed):
        first = tuple(checker.check(document, certificate))
    with suppress(second.Refused):
        other = second.check(document, certificate)
    assert first == other, (document, certificate)
    return first


def with_step(certificate, place, **changes):
    tree = list(certificate["tree"])
    tree[place] = {**tree[place], **changes}
    return {**certificate, "tree": tree}


def repaired(document, certificate):
    with suppress(second.Refused):  # a sweep that breaks the format has no count
        for place, states in second.recount(document, certificate).items():
            certificate = with_step(certificate, place, states=states)
    return certificate


def claiming(problem, certificate, bound):
    """The same tree for another bound, with no solution shown and the target of that bound."""
    key = "upper_bound" if problem.sign > 0 else "lower_bound"
    target = {"target": problem.target(bound)}
    tree = [step | target if "target" in step else step for step in certificate["tree"]]
    return {**certificate, "version": 2, "selected": None, "profit": None, key: bound, "tree": tree}


def own_rows(problem):
    """Rows that describe the instance whole, unless it has a graphic matroid."""
    rows = [["limit", i] for i in range(len(problem.limits))]
    rows += [["demand", i] for i in range(len(problem.demands))]
    vertices = {v for ends in problem.edges.values() if ends[0] != ends[1] for v in ends}
    rows += [["degree", v] for v in sorted(vertices)]
    for m, matroid in enumerate(problem.matroids):
        for block in matroid.get("blocks", [{"elements": list(problem.p)}]):
            rank = len(second.greedy(matroid, block["elements"]))
            rows.append(["rank", m, block["elements"], rank])
    return rows


def drawn_proof(problem, proof, rng):
    """Sweeps unlike the solver's: any prices and order, below a branch and a weighted split."""
    free, rows = sorted(problem.usable), own_rows(problem)
    rows.append(["count", free[:], rng.randint(-2, 3), [rng.randint(-2, 2) for _ in free]])
    largest = int(max([1, *map(abs, problem.p.values())]))

    def sweep():
        prices = [rng.choice([0, 0, rng.randint(0, largest)]) for _ in rows]
        dual = {"denominator": rng.randint(1, 7), "rows": list(range(len(rows)))}
        rest = {"multipliers": prices, "target": 0, "order": rng.sample(free, len(free))}
        return {"step": "sweep", **dual, **rest, "states": 0}

    def split():
        return [{"step": "split", "row": len(rows) - 1}, sweep(), sweep()]

    if not free:
        return {**proof, "rows": rows, "tree": split()}
    branch = {"step": "branch", "element": free.pop(rng.randrange(len(free)))}
    return {**proof, "rows": rows, "tree": [branch, *split(), *split()]}


def alterations(problem, certificate, rng):
    """The certificate, and then each field of one of its sweeps changed in several ways."""
    yield certificate
    place = rng.choice([k for k, step in enumerate(certificate["tree"]) if "order" in step])
    step = certificate["tree"][place]
    rows, prices, order = step["rows"], step["multipliers"], step["order"]
    any_row, any_id = rng.randint(-1, len(certificate["rows"])), rng.choice(list(problem.p))
    for changes in [
        *({"target": step["target"] + k * problem.g / 2} for k in (-2, -1, 1, 2)),
        *({"denominator": d} for d in (0, -step["denominator"], 2 * step["denominator"])),
        *({"multipliers": [k * y for y in prices]} for k in (-1, 0, 3)),
        {"multipliers": prices[::-1]},
        {"rows": rows[1:], "multipliers": prices[1:]},
        {"rows": [*rows, any_row], "multipliers": [*prices, rng.randint(0, 9)]},
        *({"order": o} for o in (order[::-1], order[1:], [any_id, *order[1:]], [*order, any_id])),
    ]:
        yield with_step(certificate, place, **changes)


def compare(seed):
    """Put all that one seed gives to both checkers, and count what was tried."""
    rng, tried = Random(seed), Counter()
    for document in filter(second.can_read, [plain(seed, 8), mixed(seed, 8)]):
        problem, best = second.Problem(document), best_value(document)
        with patch.multiple(tuning, **EAGER_SWEEPS):
            proof = solvers_proof(document)
        for real in (proof, solvers_proof(document)):
            assert verdict(document, real)[1:] == (best, best)
            tried["real proofs"] += 1
        false_bounds = [] if best is None else [best - problem.sign * problem.g, None]
        for base in (proof, drawn_proof(problem, proof, rng)):
            has_sweep = any("order" in step for step in base["tree"])
            tried["real proofs with sweeps"] += has_sweep and base is proof
            true_claim = repaired(document, claiming(problem, base, best))
            if all(matroid["type"] != "graphic" for matroid in problem.matroids):
                assert verdict(document, true_claim) == (None, None, best)
            for bound in [best, *false_bounds]:
                claim = claiming(problem, base, bound)
                for altered in alterations(problem, claim, rng) if has_sweep else [claim]:
                    is_accepted = verdict(document, repaired(document, altered)) is not None
                    assert bound == best or not is_accepted, (document, altered)
                    tried["false claims" if bound != best else f"true, accepted {is_accepted}"] += 1
    return tried


def test_the_checkers_agree_and_accept_no_false_claim():
    tried = sum(map(compare, QUICK_SEEDS), Counter())
    assert tried["real proofs with sweeps"] >= 3
    assert min(tried["false claims"], tried["true, accepted True"]) >= 200


if __name__ == "__main__":
    print(sum(map(compare, range(int(sys.argv[1]))), Counter()))
