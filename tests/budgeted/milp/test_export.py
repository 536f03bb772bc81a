"""HiGHS, SCIP, CBC and GLPK read the exported models, and choose an optimum with no option set."""

import re
import shutil
import subprocess
from fractions import Fraction

import highspy
import pytest

import budgeted
from budgeted import InputError, InputWarning
from budgeted.milp.export import lp_text, mps_text
from budgeted_verify.checker import Model
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import STRUCTURES, document_of
from budgeted_verify.oracles.exhaustive import optimum
from tests.seeded_forms import with_requirements

WRITERS = {"lp": lp_text, "mps": mps_text}
NO_CONSTRAINT = {"type": "matroids", "matroids": []}


def by_highs(path):
    model = highspy.Highs()
    model.silent()
    assert model.readModel(str(path)) != highspy.HighsStatus.kError
    model.run()
    if model.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return dict(zip(model.allVariableNames(), model.allVariableValues(), strict=True))


def by_scip(path):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    if model.getStatus() == "infeasible":
        return None
    assert model.getStatus() == "optimal"
    return {x.name: model.getVal(x) for x in model.getVars()}


def report_of(program, *arguments):
    """Run a solver whose last argument names the file for its report."""
    if shutil.which(program) is None:
        pytest.skip(f"{program} is not installed")
    arguments[-1].unlink(missing_ok=True)
    subprocess.run([program, *arguments], check=True, capture_output=True)
    return arguments[-1].read_text()


def by_cbc(path):
    status, *lines = report_of("cbc", path, "solve", "solu", path.with_name("out")).splitlines()
    if "infeasible" in status.lower():
        return None
    assert status.startswith("Optimal")
    return {line.split()[1]: float(line.split()[2]) for line in lines}


def by_glpk(path):
    kind = "--lp" if path.suffix == ".lp" else "--freemps"
    report = report_of("glpsol", kind, path, "-o", path.with_name("out"))
    if "INTEGER EMPTY" in report:
        return None
    assert re.search(r"Status: +(INTEGER )?OPTIMAL", report)
    return {name: float(value) for name, value in re.findall(r" (x\d+) +\* +(\S+)", report)}


@pytest.fixture(params=[by_highs, by_scip, by_cbc, by_glpk])
def solver(request):
    return request.param


@pytest.fixture(params=WRITERS)
def read_back(request, solver, tmp_path):
    """The exact value of the solver's selection, or None if it says that there is none."""
    path = tmp_path / f"model.{request.param}"

    def solve(document):
        path.write_text("".join(WRITERS[request.param](budgeted.from_document(document))), "ascii")
        if (values := solver(path)) is None:
            return None
        model = Model(document)
        chosen = [e for e in range(len(model.ids)) if values.get(f"x{e + 1}", 0) > 0.5]
        assert model.is_solution(chosen)
        return Fraction(model.sign * sum(model.profit[e] for e in chosen), model.profit_scale)

    return solve


def test_a_model_has_the_optimum_of_its_instance(read_back):
    for seed in range(40):
        document = generate(STRUCTURES[seed % len(STRUCTURES)], seed % 11, seed, largest=100)
        if seed % 3:
            document = with_requirements(document, seed)
        assert read_back(document) == optimum(document).profit, seed


def test_awkward_ids_and_fractions(read_back):
    ids = ["a-b", "a b", "\nEnd\nENDATA\n", "é" * 5000]
    profit, cost = [1.5, 2.25, 4, -1], ["1/3", "1/3", "1/2", 0]
    instance = budgeted.from_columns(ids=ids, profit=profit, cost=cost, matroids=[], budget="5/6")
    assert read_back(budgeted.to_document(instance)) == Fraction(25, 4)


@pytest.mark.parametrize("unit", ["1e-12", "1e-400", "1.00000000000000000001", "1/7"])
def test_tiny_and_long_numbers(read_back, unit):
    pairs = [(p * Fraction(unit), c * Fraction(unit)) for p, c in [(5, 4), (3, 3), (3, 3)]]
    assert read_back(document_of(pairs, NO_CONSTRAINT, 6 * Fraction(unit))) == 6 * Fraction(unit)


@pytest.mark.parametrize("write", WRITERS.values())
def test_every_digit_is_written(write):
    profit, cost = ["0.12345678901234567891", Fraction(1, 2)], [10**20 + 1, 3]
    instance = budgeted.from_columns(profit=profit, cost=cost, matroids=[], budget=10**20 + 3)
    with pytest.warns(InputWarning, match="1e15"):
        words = "".join(write(instance)).replace("-", "").split()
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
