"""Each kind of row and step becomes derivations that viprchk accepts, on a plain model."""

import json
import pickle
import re
import tempfile
from fractions import Fraction
from functools import cache
from pathlib import Path
from random import Random

import pytest

import budgeted
from budgeted import InputError
from budgeted.search import saved_proof
from budgeted.search.vipr import choice, conversion
from budgeted.search.vipr.conversion import MOST_BYTES, to_vipr
from budgeted_verify import checker
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import document_of
from budgeted_verify.oracles.exhaustive import optimum
from tests.audit_support import ROOT, matching
from tests.strategies import EVERY_KIND
from tests.vipr_support import compared, needs_viprchk, of_kind, seeded_document, viprchk_verdict

RELEASED = sorted(ROOT.glob("tests/budgeted_verify/checker/version-1/*.certificate.json"))
PATH = Path("proof.vipr")
NO_CONSTRAINT = {"type": "matroids", "matroids": []}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def verified(document):
    """The value and the bound that both halves of the check confirm."""
    claim, stated, _ = compared(document, PATH)
    verdict = viprchk_verdict(PATH)
    assert verdict and verdict.strip("[]()") == ", ".join(stated or ["infeasibility"])
    return claim[1:]


def converted(document, certificate):
    PATH.write_text("".join(to_vipr(budgeted.from_document(document), certificate, MOST_BYTES)))
    return verified(document)


def one_leaf(bound, rows, multipliers, sense="max", **step):
    leaf = {"denominator": 1, "rows": list(range(len(rows))), "multipliers": multipliers, **step}
    key = "upper_bound" if sense == "max" else "lower_bound"
    return {"selected": None, "profit": None, key: bound, "rows": rows, "tree": [leaf]}


def test_the_model_rounds_nothing_and_leaves_nothing_out():
    edges = ("ab", "1.5", 2), ("bc", "1.5", 2), ("ca", "1.5", 2), ("cd", 9, 8), ("dd", 9, 0)
    budgeted.solve(budgeted.from_document(matching("7.5", *edges))).write_certificate(PATH)
    model = PATH.read_text().split("\nDER ")[0].splitlines()
    assert [line for line in model[10:] if not line.startswith(("lower", "upper", "best"))] == [
        "OBJ max",
        "5 0 3/2 1 3/2 2 3/2 3 9 4 9",
        "CON 16 10",
        "budget L 15/2 4 0 2 1 2 2 2 3 8",
        "loop_dd L 0 1 4 1",
        "vertex_a L 1 2 0 1 2 1",
        "vertex_b L 1 2 0 1 1 1",
        "vertex_c L 1 3 1 1 2 1 3 1",
        "vertex_d L 1 1 3 1",
        "RTP range 3/2 3/2",
        "SOL 1",
    ]


@needs_viprchk
@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.name)
def test_certificates_of_version_1(path):
    document, certificate = checker.load(str(path).replace(".certificate", "")), checker.load(path)
    assert converted(document, certificate) == checker.check(document, certificate)[1:]


@needs_viprchk
@pytest.mark.parametrize("kind", EVERY_KIND)
def test_a_greedy_leaf_proves_exactly_what_greedy_gains(kind):
    for seed in range(8):
        document = of_kind(kind, "one-matroid", 12, seed, largest=[5, 1000][seed % 2])
        document["budget"] = sum(element["cost"] for element in document["elements"])
        best = optimum(document).profit
        assert converted(document, one_leaf(best, [], [], step="bound", greedy=0)) == (None, best)
        if kind in ("uniform", "partition", "laminar"):
            assert compared(document, PATH).rank_rows == 0


@needs_viprchk
def test_a_sweep_over_all_rows_proves_the_optimum_with_any_multipliers_and_order():
    count = 0
    for seed in range(100):
        rng, document = Random(seed), seeded_document(seed)
        model, matroids = checker.Model(document), document["constraint"].get("matroids", [])
        if not all(isinstance(m, dict) and "blocks" in m for m in matroids):
            continue
        rows = [["degree", v] for v in {v: 0 for e in model.ends or () if e[0] != e[1] for v in e}]
        for m, matroid in enumerate(matroids):
            rows += [["rank", m, b["elements"], b["capacity"]] for b in matroid["blocks"]]
        rows += [["limit", i] for i in range(len(model.limits))]
        rows += [["demand", i] for i in range(len(model.demands))]
        order = [model.ids[e] for e in rng.sample(sorted(model.usable()), len(model.usable()))]
        best, sense = optimum(document).profit, document.get("sense", "max")
        multipliers = [rng.choice([0, 0, 1, 7]) for _ in rows]
        proof = one_leaf(best, rows, multipliers, sense, step="sweep", order=order, denominator=3)
        assert converted(document, proof) == (None, best), seed
        count += "reach" in PATH.read_text()
    assert count > 50


@needs_viprchk
@pytest.mark.parametrize("options", [{}, {"certificate_version": 1}, {"gap": 0.01}], ids=str)
@pytest.mark.parametrize("structure", ["knapsack", "general", "b-matching", "two-matroids"])
def test_proofs_large_enough_for_shortened_rows(structure, options):
    document = generate(structure, 150, 1, numbers="weakly-correlated", budget="loose", largest=999)
    result = budgeted.solve(budgeted.from_document(document), **options)
    result.write_certificate(PATH)
    assert verified(document) == (result.profit, result.upper_bound)


@needs_viprchk
def test_one_element_of_a_long_fix_is_derived_alone():
    """The fix takes a, and the last leaf needs just that: the row at a's vertex then bars b."""
    rest = [(f"{chr(256 + 2 * i)}{chr(257 + 2 * i)}", 9, 0) for i in range(40)]
    document = matching(0, ("ab", 9, 0), ("bc", 3, 0), *rest)
    proof = one_leaf(369, [["degree", "b"]], [3], step="bound")
    fix = {"step": "fix", "denominator": 1, "rows": [], "multipliers": [], "out": []}
    branch, leaf = {"step": "branch", "element": "bc"}, proof["tree"][0]
    taken = ["ab", *(edge[0] for edge in rest)]
    proof["tree"] = [{**fix, "in": taken}, branch, leaf, {**leaf, "step": "empty"}]
    assert converted(document, proof) == (None, 369)
    assert len(re.findall(r"^fix", PATH.read_text(), re.MULTILINE)) > 2


@needs_viprchk
@pytest.mark.parametrize("seed", range(8))
def test_a_run_that_is_stopped_at_once_proves_its_interval(seed):
    document = seeded_document(2 * seed + 1)
    result = budgeted.solve(budgeted.from_document(document), time_limit=0)
    result.write_certificate(PATH)
    bound = result.lower_bound if result.sense == "min" else result.upper_bound
    assert verified(document) == (result.profit, bound)


@needs_viprchk
def test_awkward_ids_and_a_pickled_result():
    ids = ["%", "a b", "a%20b", "OBJ", "\n", "é", "\ud800", ""]
    instance = budgeted.from_columns(
        ids=ids, u=ids, v=ids[1:] + ids[:1], profit=range(1, 9), cost=[1] * 8, budget=3
    )
    pickle.loads(pickle.dumps(budgeted.solve(instance))).write_certificate(PATH)
    assert verified(budgeted.to_document(instance)) == (18, 18)


@cache
def swept(structure, sense="max"):
    """The first instance whose proof has a sweep, and its result."""
    for seed in range(100):
        document = generate(structure, 16, seed, numbers="subset-sum", budget="loose", largest=999)
        if sense == "min":
            elements = [{**e, "profit": -e["profit"]} for e in document["elements"]]
            document = {**document, "version": 2, "sense": sense, "elements": elements}
        result = budgeted.solve(budgeted.from_document(document))
        if any(step.get("states", 0) > 50 for step in json.loads(result.certificate())["tree"]):
            return document, result
    raise AssertionError("the search never sweeps")


@needs_viprchk
@pytest.mark.parametrize("sense", ["max", "min"])
@pytest.mark.parametrize(
    ("small", "nodes", "is_swept"), [(MOST_BYTES, 10**5, True), (0, 10**5, False), (0, 1, True)]
)
def test_a_large_sweep_gives_way_to_a_search_without_one(
    monkeypatch, sense, small, nodes, is_swept
):
    monkeypatch.setattr(choice, "SMALL_SWEEPS", small)
    monkeypatch.setattr(saved_proof, "_MOST_NODES", nodes)
    document, result = swept("general", sense)
    result.write_certificate(PATH)
    assert verified(document) == (result.profit, result.profit)
    assert ("\nreach" in PATH.read_text()) == is_swept


@pytest.mark.parametrize("sense", ["max", "min"])
def test_the_second_search_ends_once_it_has_the_bound(sense):
    document, result = swept("general", sense)
    loose, instance = 2 * result.profit, budgeted.from_document(document)
    texts = [saved_proof._without_sweeps(instance, bound) for bound in (loose, result.profit)]
    early, whole = (checker.check(document, checker.parse(text))[2] for text in texts)
    assert abs(result.profit) == abs(whole) < abs(early) <= abs(loose)
    assert saved_proof._without_sweeps(instance, result.profit / 2) is None


@pytest.mark.parametrize("most", [100, 3000])
def test_past_the_limit_nothing_is_written_and_the_message_names_the_way_out(monkeypatch, most):
    monkeypatch.setattr(conversion, "MOST_BYTES", most)
    PATH.write_text("an older proof")
    with pytest.raises(InputError, match=r"limit of 256 MiB.*\.json"):
        swept("general")[1].write_certificate(PATH)
    assert [path.read_text() for path in Path().iterdir()] == ["an older proof"]


@needs_viprchk
def test_numbers_of_500_digits():
    rng = Random(0)

    def long():
        return Fraction(rng.randrange(10**499, 10**500), rng.choice([10**499 + 1, 10**499 + 3]))

    document = document_of([(long(), long()) for _ in range(8)], NO_CONSTRAINT, 20)
    budgeted.solve(budgeted.from_document(document)).write_certificate(PATH)
    assert verified(document) == (optimum(document).profit,) * 2


def test_a_number_that_python_will_not_print_gets_a_message():
    document = document_of([(10**400, 2), (3, 3)], NO_CONSTRAINT, 5)
    proof = one_leaf(10**401, [["budget"]], [1], step="bound", denominator=10**4200)
    with pytest.raises(InputError, match=r"more than 4,300 digits.*\.json"):
        choice.vipr_text(budgeted.from_document(document), json.dumps(proof), None)


def test_a_missing_temporary_folder_gets_a_message(monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "absent")
    with pytest.raises(InputError, match="temporary folder"):
        swept("general")[1].write_certificate(PATH)
