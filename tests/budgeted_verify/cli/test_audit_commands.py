"""`solver`, `answer` and `corpus`, from the command line."""

import json
import shlex
import shutil
from xml.etree import ElementTree

import pytest

import budgeted
from budgeted import methods
from budgeted_verify.cli import corpus
from tests.audit_support import ROOT, faulty, matching, path_of_three, python_command, verify


@pytest.fixture(autouse=True)
def in_a_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    budgeted.write(path_of_three(), "path.json")


def test_a_failure_is_saved_reported_and_replayed(tmp_path):
    reports = "--json", "--junit", "r.xml", "--html", "r.html", "--out", "my failures"
    done = verify("solver", "--command", faulty("greedy"), "--ratio", "0.9", "path.json", *reports)
    (failure,) = json.loads(done.stdout)["failures"]
    assert (done.returncode, done.stderr, failure["verdict"]) == (1, "", "below-ratio")
    assert len(budgeted.read(failure["instance"]).ids) == failure["elements"] == 3
    assert verify("certificate", failure["instance"], failure["certificate"]).returncode == 0
    assert verify("answer", failure["instance"], failure["expected"]).returncode == 0
    again = verify(*shlex.split(failure["replay"])[1:])
    assert again.returncode == 1
    assert failure["message"] in again.stdout
    assert ElementTree.parse("r.xml").find(".//failure").get("message") == failure["message"]
    assert failure["message"] in (tmp_path / "r.html").read_text()
    assert verify("corpus", "build", "kept", "my failures").stdout == "added 1 case to kept\n"
    assert verify("corpus", "replay", "kept", "--command", faulty("correct")).returncode == 0


def test_a_journal_notices_that_the_solver_was_edited(tmp_path):
    shutil.copy(ROOT / "tests/faulty_solvers.py", "mine.py")
    words = "solver", "--command", python_command("mine.py", "correct"), "--count=4", "--journal=j"
    assert verify(*words).stdout.endswith("passed 4 cases\n")
    (tmp_path / "mine.py").write_text("")
    assert "differed in: solver_code" in verify(*words).stderr


@pytest.mark.skipif(not shutil.which("perl"), reason="the example solver needs perl")
@pytest.mark.parametrize(("flags", "code"), [([], 1), (["--or-best"], 0)])
def test_the_perl_example(flags, code):
    command = shlex.join(["perl", str(ROOT / "examples/solvers/greedy.pl"), *flags, "{instance}"])
    domain = (
        "--problem=knapsack",
        "--integers",
        "--max-number=1e6",
        "--count=100",
        "--shrink-time=0",
    )
    assert verify("solver", "--command", command, "--ratio=1/2", *domain).returncode == code


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--matroids", 3], "needs --problem matroids"),
        (["path.json", "--count", 3], "--count has no effect"),
        (["--max-number", "many"], "--max-number"),
        (["--min-elements", 40], "max elements"),
        (["--html", "nowhere/r.html"], "nowhere"),
        (["path.json", "--html", "path.json"], "path.json"),
        (["missing.json"], "missing.json"),
    ],
)
def test_bad_usage_is_refused_before_the_run(words, message):
    done = verify("solver", "--command", faulty("correct"), *words)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


@pytest.mark.parametrize(
    ("answer", "flags", "code", "verdict"),
    [
        ('{"selected": ["cd", "ab"]}', [], 0, "pass"),
        ('{"selected": ["bc"]}', [], 1, "below-ratio"),
        ('{"selected": ["bc"]}', ["--budget", 5], 0, "pass"),
        ("ab cd", [], 1, "malformed"),
    ],
)
def test_answer(answer, flags, code, verdict):
    done = verify("answer", "path.json", "-", "--json", *flags, input=answer)
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (code, verdict)


def test_an_answer_within_a_certificate_with_a_gap_is_inconclusive():
    instance = budgeted.read("path.json")
    loose = {**json.loads(budgeted.solve(instance).certificate()), "upper_bound": 9}
    with open("proof.json", "w") as file:
        json.dump(loose, file)
    words = "answer", "path.json", "-", "--certificate", "proof.json"
    done = verify(*words, input='{"selected": ["ab", "cd"]}')
    assert done.returncode == 3
    assert "between 7 and 9" in done.stdout
    assert verify(*words, "--budget", 5, input="{}").returncode == 2


def test_a_corpus_is_built_once_and_checked_without_solving(tmp_path, monkeypatch, capsys):
    words = "corpus", "build", "c", "path.json", "--count", 6, "--json"
    assert len(json.loads(verify(*words, "--jobs", 2).stdout)["added"]) == 7
    assert json.loads(verify(*words).stdout)["added"] == []
    monkeypatch.setattr(methods, "solve", None)
    assert corpus.command(["check", "c"], standalone_mode=False) == 0
    assert capsys.readouterr().out == "7 of 7 cases proved\n"


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("instance.json", '"profit": 5', '"profit": 8'),
        ("instance.json", "{", "["),
        ("expected.json", '"upper_bound": 7', '"upper_bound": 8'),
        ("expected.json", '"ab", "cd"', '"bc"'),
        ("expected.json", '"version": 1', '"version": 2'),
        ("certificate.json", "tree", "bush"),
    ],
)
def test_any_damage_to_a_case_is_found(tmp_path, capsys, name, old, new):
    corpus.command(["build", "c", "path.json"], standalone_mode=False)
    (path,) = tmp_path.glob(f"c/*/{name}")
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    assert corpus.command(["check", "c"], standalone_mode=False) == 1
    assert f"{path.parent.name} is damaged" in capsys.readouterr().out


def test_a_baseline_tolerates_known_shortfalls_and_nothing_worse(tmp_path):
    def replay(solver, *flags):
        done = verify("corpus", "replay", "c", "--command", solver, "--json", *flags)
        return done.returncode, [f["verdict"] for f in json.loads(done.stdout)["failures"]]

    verify("corpus", "build", "c", "path.json")
    ratchet = "--baseline", "b.json", "--save-baseline", "b.json"
    assert replay(faulty("greedy")) == (1, ["below-ratio"])
    assert replay(faulty("greedy"), *ratchet[2:]) == (0, [])
    assert replay(faulty("greedy"), *ratchet) == (0, [])
    assert replay(faulty("allows_loops"), *ratchet) == (1, ["infeasible"])
    assert replay(faulty("correct"), *ratchet) == (0, [])
    saved = (tmp_path / "b.json").read_text()
    assert replay(faulty("greedy"), "--ratio=0.5", *ratchet) == (1, ["below-baseline"])
    assert (tmp_path / "b.json").read_text() == saved
    budgeted.write(matching(1, ("ab", 1, 1)), "new.json")
    verify("corpus", "build", "c", "new.json")
    assert replay(faulty("strict_budget"), *ratchet) == (1, ["below-ratio", "below-baseline"])
    refused = verify("corpus", "replay", "c", "--command", faulty("correct"), "--baseline=new.json")
    assert refused.returncode == 2


def test_an_empty_corpus_is_no_pass(tmp_path):
    (tmp_path / "c").mkdir()
    assert verify("corpus", "check", "c").returncode == 2


@pytest.mark.parametrize("flag", ["--html", "--junit", "--save-baseline"])
def test_a_report_replaces_no_file_of_another_kind(tmp_path, flag):
    (tmp_path / "mine.py").write_text("print()")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for path in before:
        done = verify("corpus", "replay", "corpus", "--command", faulty("greedy"), flag, path)
        assert done.returncode == 2 and "another kind of file" in done.stderr
        assert path.read_bytes() == before[path]


def test_tables_are_read_with_the_flags_of_solve():
    table = ROOT / "examples/projects.csv", "--budget", 100, "--knapsack"
    assert "added 1 case" in verify("corpus", "build", "corpus", *table).stdout
    solver = "solver", "--command", faulty("greedy"), "--ratio", 0
    assert verify(*solver, *table[:3]).returncode == 0
    assert "no effect here" in verify(*solver, "--bipartite").stderr
