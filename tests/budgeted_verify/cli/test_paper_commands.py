"""`paper`, `mutants` and `generate`, as a user runs them."""

import json
import shlex
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest

import budgeted
from budgeted_verify import claims
from budgeted_verify.checking.one_case import ClaimRunner
from budgeted_verify.claims import CLAIM_IDS
from budgeted_verify.cli import main
from budgeted_verify.generators import generate
from budgeted_verify.generators.random_instances import document_of, matching_of
from budgeted_verify.harness.reducing import papers_problem


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def call(line):
        monkeypatch.setattr(sys, "argv", ["budgeted-verify", *shlex.split(line)])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, *capsys.readouterr()

    return call


def tags(path):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, _: found.append(tag)
    parser.feed(Path(path).read_text(encoding="utf-8"))
    return found


def test_paper_lists_every_claim_with_its_counts(run):
    code, out, _ = run("paper --count 2 --seed 3 --json")
    report = json.loads(out)
    assert (code, report["status"], report["format"]) == (0, "passed", "budgeted-claims")
    assert tuple(claim["id"] for claim in report["claims"]) == CLAIM_IDS
    assert all(
        c["cases"] == 2 and c["nontrivial"] and not c["violations"] for c in report["claims"]
    )
    assert report["guarantee_cases_omitting_profitable"] >= 1
    assert not list(Path().iterdir())


def test_workers_and_a_resumed_journal_give_the_same_report(run, monkeypatch):
    line = "paper --claim chains --claim alpha --count 6 --json"
    alone = run(line)
    assert run(f"{line} --jobs 2") == alone
    real, calls = ClaimRunner.attempt, []

    def interrupted(probe, case):
        calls.append(case)
        if len(calls) == 5:
            raise KeyboardInterrupt
        return real(probe, case)

    monkeypatch.setattr(ClaimRunner, "attempt", interrupted)
    code, out, _ = run(f"{line} --journal run.log")
    assert (code, json.loads(out)["status"]) == (3, "stopped")
    assert run(f"{line} --journal run.log") == alone
    assert len(calls) == 12 + 1
    assert run(f"{line} --seed 1 --journal run.log")[0] == 2


def test_a_journal_that_knows_only_the_papers_statements_resumes(run, monkeypatch):
    """Version 0.1 wrote these settings, and numbered its cases in this order."""
    settings = {"command": "paper", "claims": list(CLAIM_IDS[:38]), "seconds": 60.0}
    settings |= {"seed": 0, "count": 2, "mutant": None, "files": None}
    verdict = {"status": "passed", "message": "", "witness": {}, "notes": ["recorded"]}
    lines = [{"format": "budgeted-journal", "version": 1, "settings": settings}]
    lines += [[step, [verdict, False, "matching", {"epsilon": 0.1}]] for step in range(75)]
    Path("old.log").write_text("".join(json.dumps(line) + "\n" for line in lines))
    code, out, _ = run("paper --count 2 --journal old.log --json")
    assert code == 0 and CLAIM_IDS[37] == "matroid-axioms"
    assert [len(c["notes"]) for c in json.loads(out)["claims"]][:39] == [*[2] * 37, 1, 0]


def test_paper_runs_without_posix_modules():
    hide = "import sys; sys.modules.update(dict.fromkeys(sys.argv.pop(1).split()))"
    line = [sys.executable, "-c", f"{hide}; from budgeted_verify.cli import main; main()"]
    line += ["fcntl resource termios pwd grp", "paper", "--count", "1"]
    assert f"{len(CLAIM_IDS)} passed" in subprocess.check_output(line, text=True)


@pytest.mark.parametrize("structure", ["b-matching", "two-matroids"])
def test_a_file_that_reduces_to_the_papers_problem_is_checked(run, structure):
    document = generate(
        structure,
        9,
        4,
        numbers="uncorrelated",
        budget="loose",
        kind="transversal" if "matroid" in structure else None,
    )
    first, second, *_ = budgeted.solve(budgeted.from_document(document)).selected
    document |= {"version": 2, "demands": [{"elements": [first], "at_least": 1}]}
    document["limits"] = [{"name": "no", "budget": 0, "costs": {second: 1}}]
    budgeted.write(document, "a.json")
    code, out, _ = run("paper a.json --epsilon 0.05 --json")
    status = {claim["id"]: claim["status"] for claim in json.loads(out)["claims"]}
    assert code == 0 and status["results"] == status["solutions"] == "passed"
    left = budgeted.solve(budgeted.from_document(papers_problem(document)))
    whole = budgeted.read("a.json")
    assert left.profit + whole.profits[first] == budgeted.solve(whole).profit


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ({"sense": "min"}, "it minimises"),
        ({"demands": [{"elements": ["e0", "e1"], "at_least": 1}]}, "it has a demand"),
    ],
)
def test_any_other_file_is_refused_with_the_reason(run, more, reason):
    document = document_of([(2, 1), (3, 1)], matching_of(["ab", "bc"]), 1)
    budgeted.write({**document, "version": 2, **more}, "a.json")
    code, out, error = run("paper a.json")
    assert (code, out) == (2, "") and "a.json" in error and reason in error
    for check in (
        lambda instance: claims.check("milp-cuts", instance),
        lambda instance: claims.check_exchange_set(instance, ["e0"], ["e0"], 1),
    ):
        with pytest.raises(budgeted.InputError, match=reason):
            check(budgeted.read("a.json"))


def test_a_violation_is_shrunk_saved_and_replayed(run):
    code, out, _ = run("paper --claim exchange-matching --mutant one-round --count 1 --json")
    evidence = json.loads(out)["claims"][0]["evidence"]
    assert (code, evidence["elements"]) == (1, 3)
    saved = Path(evidence["instance"])
    before = saved.read_text()
    witness = json.loads(saved.with_suffix(".witness.json").read_text())
    assert witness["witness"] == evidence["witness"]
    assert set(evidence["witness"]["delta"]) < set(budgeted.read(saved).ids)
    replay = evidence["replay"].removeprefix("budgeted-verify ")
    code, out, _ = run(replay)
    assert code == 1 and "can replace a in Δ" in out
    assert saved.read_text() == before and len(list(saved.parent.iterdir())) == 4
    assert run(replay.replace("--mutant one-round", ""))[0] == 0


def test_on_a_file_a_trivial_claim_is_not_exercised(run):
    Path("pairs.csv").write_text("u,v,profit,cost\na,b,5,4\nb,c,2.5,1\nc,d,4,4\n")
    code, out, _ = run("paper pairs.csv --budget 7 --json")
    found = {claim["id"]: claim for claim in json.loads(out)["claims"]}
    assert code == 0
    assert found["exchange-matching"]["status"] == found["chains"]["status"] == "not exercised"
    assert (found["exchange-matching"]["cases"], found["chains"]["cases"]) == (3, 0)
    assert found["greedy-matching"]["status"] == "passed"


def test_a_file_too_large_for_the_only_claim_is_inconclusive(run):
    budgeted.write(generate("general", 200), "large.json")
    code, out, _ = run("paper large.json --claim lagrangian-bound")
    assert code == 3 and "1 undecided" in out


def test_the_page_has_charts_and_drawings_and_keeps_users_text_as_text(run):
    document = document_of([(2, 1), (2, 2), (1, 1)], matching_of(["ha", "hb", "ax"]), 3)
    hostile = json.dumps(document).replace("e0", "<script>\\u001b").replace('"h"', '"<img>"')
    Path("<i>.json").write_text(hostile)
    flags = "--claim exchange-matching --claim guarantee --claim representative-set"
    code, out, _ = run(f"paper '<i>.json' {flags} --mutant one-round --html page.html")
    assert code == 1 and "\x1b" not in out
    found = tags("page.html")
    assert found.count("figure") == 2 and "path" in found
    assert not {"script", "img", "link"} & set(found) and found.count("i") == 1


def test_mutants_lists_what_caught_each(run):
    line = "mutants --mutant no-patching --mutant chain-too-short --json --html m.html --out found"
    code, out, _ = run(line)
    mutants = json.loads(out)["mutants"]
    assert code == 0
    assert [m["caught_by"] for m in mutants] == [["patching"], ["exchange-intersection", "chains"]]
    assert tags("m.html").count("svg") == 2
    for mutant in mutants:
        assert run(mutant["evidence"]["replay"].removeprefix("budgeted-verify "))[0] == 1


def test_a_surviving_mutant_exits_1(run):
    code, out, _ = run("mutants --mutant first-matroid-ignored --mutant giants-kept --count 1")
    assert code == 1 and "no claim catches giants-kept" in out


def test_generate_prints_or_writes_the_instances_of_its_seeds(run):
    code, out, _ = run("generate triangles --size 9 --seed 4 --numbers subset-sum")
    assert (code, json.loads(out)) == (0, generate("triangles", 9, 4, numbers="subset-sum"))
    line = "generate chain --seed 4 --count 2 --out made --json"
    files = json.loads(run(line)[1])["files"]
    written = [json.loads(Path(path).read_text()) for path in files]
    assert written == [generate("chain", 20, 4), generate("chain", 20, 5)]
    assert run(line)[0] == 0
    code, _, error = run(f"{line} --size 30")
    assert code == 2 and "holds something else" in error
    assert json.loads(Path(files[0]).read_text()) == written[0]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("paper --claim lemma", "give one of guarantee"),
        ("paper --epsilon 0.1", "--epsilon has no effect here"),
        ("paper --budget 3", "--budget has no effect here"),
        ("paper a.json --count 3", "--count has no effect here"),
        ("paper a.json --epsilon 1/2", "below 0.5"),
        ("paper a.json --html a.json", "cannot write a.json"),
        ("paper missing.json", "missing.json"),
        ("paper --time-limit soon", "the time limit"),
        ("paper --out a.json", "is a file"),
        ("mutants --mutant gremlin", "give one of one-round"),
        ("generate star --count 2", "give --out"),
        ("generate star --kind linear", "plants its own numbers"),
        ("generate star --out a.json", "is a file"),
    ],
)
def test_bad_usage_is_explained(run, line, message):
    budgeted.write(generate("general", 4), "a.json")
    code, out, error = run(line)
    assert (code, out) == (2, "") and message in error
