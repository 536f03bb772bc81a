"""A solver is called as it is: in each input, in each form of answer, on stdin, or kept running."""

import json
import shlex
import shutil
import sys
from contextlib import closing
from fractions import Fraction

import numpy
import pytest

import budgeted
from budgeted_verify import Domain, audit_solver, optima
from budgeted_verify.audit.calling import forms, inputs
from budgeted_verify.audit.calling.conventions import Convention
from budgeted_verify.audit.calling.replies import NO_SOLUTION, SolverAnswer
from budgeted_verify.audit.calling.solvers import Solver
from budgeted_verify.generators.random_instances import document_of
from tests.audit_support import matching, path_of_three, verify

KNAPSACK = document_of(
    [(3, 2), (5, 4), (Fraction(1, 2), 1)], {"type": "matroids", "matroids": []}, 5
)
TWO_BUDGETS = {**KNAPSACK, "version": 2, "limits": [{"budget": 9, "costs": {"e1": 7}}]}
GRAPH = matching(0, ("ab", 3, 0), ("bc", 5, 0), ("cb", 6, 0), ("cd", -4, 0))
MATRIX = Domain("assignment").posed(
    matching(0, ("ax", 1, 0), ("by", 4, 0), ("ay", 2, 0), ("bx", 3, 0))
)


def python(code):
    return shlex.join([sys.executable, "-S", "-c", code])


@pytest.mark.parametrize(
    ("document", "form", "text"),
    [
        (KNAPSACK, "knapsack", "3 5\n3 2\n5 4\n0.5 1\n"),
        (TWO_BUDGETS, "knapsack", "3 5 9\n3 2 0\n5 4 7\n0.5 1 0\n"),
        (GRAPH, "dimacs", "p edge 4 4\ne 1 2 3\ne 2 3 5\ne 3 2 6\ne 3 4 -4\n"),
        (MATRIX, "dimacs", "p edge 4 4\ne 1 3 1\ne 2 4 4\ne 1 4 2\ne 2 3 3\n"),
        (MATRIX, "matrix", "2\n1 2\n3 4\n"),
        (matching(7, ("ab", 3, 2)), "csv", "id,u,v,profit,cost,budget\nab,a,b,3,2,7\n"),
    ],
)
def test_inputs(document, form, text):
    assert inputs.text_of(document, form) == text


@pytest.mark.parametrize(
    ("document", "form"), [(GRAPH, "knapsack"), (path_of_three(), "dimacs"), (GRAPH, "matrix")]
)
def test_an_input_never_drops_part_of_the_instance(document, form):
    with pytest.raises(budgeted.InputError, match=f"--input {form} can state only"):
        inputs.text_of(document, form)


@pytest.mark.parametrize("document", [GRAPH, KNAPSACK])
def test_a_line_of_json_is_the_document(document):
    assert json.loads(inputs.line_of(document, "json"), parse_float=Fraction) == document


@pytest.mark.parametrize(
    ("document", "input", "answer", "given", "selected"),
    [
        (KNAPSACK, "knapsack", "indices", "2 0\n", ["e2", "e0"]),
        (KNAPSACK, "knapsack", "indices", "[2, 0]", ["e2", "e0"]),
        (KNAPSACK, "knapsack", "indices", "", []),
        (KNAPSACK, "json", "indices", '{"selected": [1]}', ["e1"]),
        (KNAPSACK, "json", "indices", numpy.array([1]), ["e1"]),
        (KNAPSACK, "knapsack", "bits", "1 0 1", ["e0", "e2"]),
        (KNAPSACK, "knapsack", "bits", "011", ["e1", "e2"]),
        (KNAPSACK, "json", "bits", numpy.array([True, False, False]), ["e0"]),
        (KNAPSACK, "json", "bits", [0.0, 1.0, 0.0], ["e1"]),
        (GRAPH, "dimacs", "pairs", "2 1\n4 3", ["ab", "cd"]),
        (GRAPH, "json", "pairs", {("b", "c")}, ["cb"]),
        ({**GRAPH, "sense": "min"}, "json", "pairs", zip("b", "c", strict=True), ["bc"]),
        (MATRIX, "matrix", "pairs", "0 1 1 0", ["ay", "bx"]),
        (MATRIX, "matrix", "bits", "0 1\n1 0", ["ay", "bx"]),
        (KNAPSACK, "lp", "solution", "Optimal - objective value 3\n  0 x1  1  3\n", ["e0"]),
        (KNAPSACK, "lp", "solution", "   1 x1  *  0  0  1\n   2 x2  *  1  0  1\n", ["e1"]),
        (KNAPSACK, "lp", "solution", "x1 0\nx3 0.9999999\n# Dual values\nx1 1\n", ["e2"]),
    ],
)
def test_forms_of_answer(document, input, answer, given, selected):
    assert forms.from_returned(given, document, Convention(input, answer)).selected == selected


@pytest.mark.parametrize(
    ("answer", "given", "reply"),
    [
        ("value", " 12.5\n", SolverAnswer(None, Fraction(25, 2))),
        ("json", float(2**60), SolverAnswer(None, 2**60)),
        ("indices", numpy.int64(7), SolverAnswer(None, 7)),
        ("pairs", "Infeasible\n", NO_SOLUTION),
        ("solution", "Status:     INTEGER EMPTY\n 1 x1 * 0 0 1", NO_SOLUTION),
    ],
)
def test_answers_without_a_selection(answer, given, reply):
    assert forms.from_returned(given, KNAPSACK, Convention("json", answer)) == reply


@pytest.mark.parametrize(
    ("document", "answer", "printed", "verdict", "fits"),
    [
        (KNAPSACK, "json", "8", "malformed", ["value"]),
        (KNAPSACK, "json", "0 2", "malformed", ["indices"]),
        (KNAPSACK, "value", "1 0 1", "malformed", ["bits", "indices"]),
        (KNAPSACK, "indices", "8", "unknown-element", ["value"]),
        (KNAPSACK, "bits", "1 0", "malformed", ["indices"]),
        (KNAPSACK, "value", "best: 8", "malformed", []),
        (KNAPSACK, "solution", "x1 0.5", "malformed", []),
        (GRAPH, "json", "a b", "malformed", ["pairs"]),
        (GRAPH, "pairs", "a d", "unknown-element", []),
    ],
)
def test_an_unreadable_answer_is_shown_with_what_fits(document, answer, printed, verdict, fits):
    fault = forms.from_output(printed.encode(), document, Convention("json", answer))
    assert (fault.verdict, list(fault.fits), fault.details) == (
        verdict,
        fits,
        f"printed: {printed}",
    )


def test_an_audit_names_the_form_that_fits_every_answer():
    def prints_its_value(text):
        return str(sum(map(int, text.split()[2::2])))

    options = {"input": "knapsack", "answer": "bits", "isolate": False, "out": None}
    (failure,) = audit_solver(prints_its_value, count=30, **options).failures
    assert failure.message.endswith("; --answer value would fit it")


def reply_of(command, *convention):
    with closing(Solver(command, convention=Convention(*convention))) as solver:
        return solver.ask(KNAPSACK)


@pytest.mark.parametrize(
    "command",
    [
        python("print(input().split()[1])"),
        "echo {budget}",
        python("import sys; print('a log'); open(sys.argv[1], 'w').write('5')") + " {answer}",
    ],
    ids=["stdin", "budget", "file"],
)
def test_placeholders(command):
    assert reply_of(command, "knapsack", "value").profit == 5


@pytest.mark.parametrize(
    ("code", "persistent"),
    [
        ("import sys; print('too large', file=sys.stderr); sys.exit(77)", False),
        ("""input(); print('{"skip": "too large"}')""", True),
    ],
)
def test_skipping(code, persistent):
    assert reply_of(python(code), "knapsack", "bits", persistent)[:2] == ("skipped", "too large")


@pytest.mark.parametrize(("printed", "is_crash"), [("infeasible", False), ("5", True)])
def test_exit_code_4_goes_only_with_no_solution(printed, is_crash):
    reply = reply_of(f"sh -c 'echo {printed}; exit 4'", "knapsack", "value")
    assert reply.verdict == "crash" if is_crash else reply == NO_SOLUTION


def test_a_persistent_program_is_started_again_only_after_a_fault():
    code = """
import sys
for calls, line in enumerate(sys.stdin, 1):
    size = int(line.split()[0])
    if size == 1: sys.exit(3)
    if size == 2: sys.stdout.write('1\\n2\\n')
    if size > 2: print(calls)
    sys.stdout.flush()
"""
    convention = Convention("knapsack", "value", True)
    with closing(Solver(python(code), convention=convention)) as solver:

        def ask(size, seconds=None):
            document = document_of([(10**9, 1)] * size, KNAPSACK["constraint"], 1)
            reply = solver.ask(document, seconds=seconds)
            return reply.profit if isinstance(reply, SolverAnswer) else reply.verdict

        got = [ask(size) for size in (3, 20_000, 1, 3, 2, 3, 3)]
        assert got == [1, 2, "crash", 1, "malformed", 1, 2]
        assert [ask(0, seconds=0.2), ask(3)] == ["timeout", 1]


@pytest.mark.parametrize(
    ("program", "command", "input"),
    [
        ("glpsol", "glpsol --lp {instance} -o {answer}", "lp"),
        ("cbc", "cbc {instance} solve solu {answer}", "mps"),
    ],
)
def test_milp_solvers_need_no_adapter(program, command, input):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    domain = Domain("perfect-matching", max_number=100, integers=True, minimize=True)
    report = audit_solver(command, domain, input=input, count=30, out=None)
    assert report.verdicts == {"pass": 30}


def test_an_input_narrows_the_domain():
    seen = []

    def solver(text):
        seen.append(text)
        side, *cells = map(Fraction, text.split())
        return max(cells) if side == 1 else max(cells[0] + cells[3], cells[1] + cells[2])

    options = {"input": "matrix", "isolate": False, "count": 20, "out": None}
    assert audit_solver(solver, Domain("assignment", max_elements=4), **options).passed
    assert {text[0] for text in seen} == {"1", "2"}
    with pytest.raises(budgeted.InputError, match="cannot state the problem matching"):
        audit_solver(optima.optimum, "matching", **options)


def test_a_failure_is_saved_as_the_solver_read_it(tmp_path):
    seen = []

    def nothing(text):
        seen.append(text)
        return 0

    options = {"input": "dimacs", "count": 8, "isolate": False, "shrink_time": 0}
    report = audit_solver(nothing, out=tmp_path, **options)
    (failure,) = report.failures
    assert failure.input == failure.instance.with_name("instance.dimacs")
    assert failure.input.read_text() in seen
    assert f"as the solver reads it: {failure.input}" in str(report)


def test_a_file_with_limits_says_that_its_lines_are_longer(tmp_path):
    (tmp_path / "items.csv").write_text("profit,cost\n3,1\n4,1\n")
    words = "solver", "items.csv", "--knapsack", "--budget=2", "--shrink-time=0"
    words += "--command=echo 0", "--input=knapsack", "--answer=value"
    assert "multi-knapsack" in verify(*words, "--forbid=1", cwd=tmp_path).stdout
    assert "multi-knapsack" not in verify(*words, cwd=tmp_path).stdout


def test_the_problem_is_an_option_in_python_too():
    options = {"problem": "assignment", "count": 1, "out": None, "isolate": False}
    assert audit_solver(lambda _: {"skip": "no"}, **options).settings["problem"] == "assignment"
    with pytest.raises(budgeted.InputError, match="both a domain and a problem"):
        audit_solver(print, "matching", **options)
