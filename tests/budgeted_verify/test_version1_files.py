"""Files that users saved with format version 1 keep working. Never regenerate `version-1/`."""

import json
import shutil
from pathlib import Path

import budgeted
from budgeted_verify.audit import corpus
from budgeted_verify.campaign import Campaign
from tests.audit_support import faulty, verify

FROZEN = Path(__file__).parent / "version-1"


def frozen(name):
    return json.loads((FROZEN / name).read_text())


def test_a_corpus_and_its_baseline():
    cases = corpus.read_corpus(FROZEN / "corpus")
    assert [case.expected.profit for case in cases] == [4, 7]
    assert all(case.name.endswith(corpus.digest(case.instance)) for case in cases)
    replay = "corpus", "replay", FROZEN / "corpus", "--baseline", FROZEN / "baseline.json"
    assert verify(*replay, "--command", faulty("greedy")).returncode == 0
    assert "below-baseline" not in verify(*replay, "--command", faulty("correct")).stdout


def test_a_result():
    (instance,) = FROZEN.glob("corpus/path-*/instance.json")
    assert verify("answer", instance, FROZEN / "result.json").stdout.startswith("pass")
    now = json.loads(budgeted.solve(budgeted.read(instance)).to_json())
    assert {**frozen("result.json"), "details": now["details"]}.items() <= now.items()


def test_a_journal(tmp_path):
    journal = shutil.copy(FROZEN / "journal.jsonl", tmp_path)
    results = Campaign(journal=journal).run(lambda _: "new", 4, {"seed": 0})
    assert list(results) == [[0, "zero"], "new", {"two": 2}, [3]]


def test_reports_keep_their_keys(tmp_path):
    (case,) = FROZEN.glob("corpus/path-*")
    (old_record,) = FROZEN.glob("corpus/*/failure.json")
    words = "solver", "--command", faulty("greedy"), case / "instance.json", "--json"
    report, old = (
        json.loads(verify(*words, "--out", tmp_path, "--shrink-time=0").stdout),
        frozen("audit.json"),
    )
    assert old.keys() <= report.keys()
    assert old["failures"][0].keys() <= report["failures"][0].keys()
    assert (old["verdicts"], old["ratios"]) == (report["verdicts"], report["ratios"])
    (record,) = tmp_path.glob("*/failure.json")
    assert frozen(old_record).keys() <= json.loads(record.read_text()).keys()
    judged = verify("answer", case / "instance.json", case / "expected.json", "--json").stdout
    assert frozen("judgement.json").items() <= json.loads(judged).items()
