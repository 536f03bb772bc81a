"""HiGHS and SCIP read the exported models back, and find the optimum of exhaustive search."""

from fractions import Fraction

import highspy
import pytest
from hypothesis import given, settings

import budgeted
from budgeted import InputError, InputWarning
from budgeted.milp.export import lp_text, mps_text
from budgeted_verify.generators.strategies import instances
from budgeted_verify.optima import optimum

WRITERS = {"lp": lp_text, "mps": mps_text}


def by_highs(path):
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    assert model.readModel(str(path)) != highspy.HighsStatus.kError
    model.run()
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return model.getObjectiveValue()


def by_scip(path):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    assert model.getStatus() == "optimal"
    return model.getObjVal()


@pytest.fixture(scope="module", params=[(k, s) for k in WRITERS for s in (by_highs, by_scip)])
def read_back(request, tmp_path_factory):
    kind, solver = request.param
    path = tmp_path_factory.mktemp("models") / f"model.{kind}"

    def solve(instance):
        path.write_text("".join(WRITERS[kind](instance)), "ascii")
        return solver(path)

    return solve


@settings(max_examples=60)
@given(instances(max_number=100, integers=True, matroids=range(4)))
def test_a_model_has_the_optimum_of_its_instance(read_back, document):
    expected = float(optimum(document).profit)
    assert read_back(budgeted.from_document(document)) == pytest.approx(expected, abs=1e-4)


def test_awkward_ids_and_fractions(read_back):
    ids = ["a-b", "a b", "\nEnd\nENDATA\n", "é" * 5000]
    profit, cost = [1.5, 2.25, 4, -1], ["1/3", "1/3", "1/2", 0]
    instance = budgeted.from_columns(ids=ids, profit=profit, cost=cost, matroids=[], budget="5/6")
    assert read_back(instance) == pytest.approx(6.25)


@pytest.mark.parametrize("write", WRITERS.values())
def test_every_digit_is_written(write):
    profit, cost = ["0.12345678901234567891", Fraction(1, 2)], [10**20 + 1, 3]
    instance = budgeted.from_columns(profit=profit, cost=cost, matroids=[], budget=10**20 + 3)
    with pytest.warns(InputWarning, match="1e15"):
        words = "".join(write(instance)).split()
    assert {profit[0], "0.5", str(10**20 + 1), str(10**20 + 3)} <= set(words)


def test_a_multiplied_objective_says_so():
    instance = budgeted.from_columns(profit=["1/6"], cost=[1], matroids=[], budget=1)
    text = "".join(lp_text(instance))
    assert "profit row is multiplied by 3" in text
    assert "profit: + 0.5 x1" in text


def test_a_matroid_with_too_many_flats_is_refused():
    matroids = [lambda chosen: len(chosen) <= 20]
    instance = budgeted.from_columns(profit=[1] * 40, cost=[1] * 40, matroids=matroids, budget=40)
    with pytest.raises(InputError, match="matroid 1 has no compact formulation"):
        lp_text(instance)
