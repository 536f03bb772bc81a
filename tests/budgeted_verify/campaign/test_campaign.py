"""Results come in order, whatever the workers do and however often the run is killed."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import closing
from functools import partial
from itertools import islice

import psutil
import pytest

from budgeted import InputError
from budgeted_verify.campaign import Campaign, scheduling
from tests.audit_support import is_running, wait_until


def square(index):
    if index % 97 == 0:
        time.sleep(0.02)
    return index, index * index


def squares(count):
    return [[i, i * i] for i in range(count)]


def dies_once_at(markers, index):
    if index % 150 == 70 and not (marker := markers / str(index)).exists():
        marker.touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return square(index)


@pytest.mark.parametrize("jobs", [1, 3])
def test_results_come_in_order_and_workers_end(jobs):
    before = psutil.Process().children()
    assert list(Campaign(jobs).run(square, 700)) == squares(700)
    assert psutil.Process().children() == before


def test_a_dead_worker_costs_no_result(tmp_path):
    assert list(Campaign(2).run(partial(dies_once_at, tmp_path), 400)) == squares(400)
    assert len(list(tmp_path.iterdir())) == 3


def test_a_case_that_kills_every_worker_is_named_after_the_cases_before_it():
    results = Campaign(2).run(lambda i: os._exit(1) if i == 40 else i, 100)
    assert list(islice(results, 40)) == list(range(40))
    with pytest.raises(InputError, match="case 40 "):
        next(results)


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_error_is_raised_in_its_turn(jobs):
    results = Campaign(jobs).run(lambda i: 1 // (i - 3), 50)
    assert list(islice(results, 3)) == [-1, -1, -1]
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_a_slow_case_does_not_let_results_pile_up(tmp_path, monkeypatch):
    def task(index):
        if index == 0:
            wait_until((tmp_path / "49").exists)
            time.sleep(0.2)
            return len(list(tmp_path.iterdir()))
        return (tmp_path / str(index)).touch()

    monkeypatch.setattr(scheduling, "WINDOW", 50)
    assert next(iter(list(Campaign(2).run(task, 300)))) == 49


SCRIPT = """
import json, sys, time
from budgeted_verify.campaign import Campaign

def task(index):
    with open("started", "a") as log:
        print(index, file=log)
    time.sleep(0.01)
    return index * index

print(json.dumps(list(Campaign(int(sys.argv[1]), journal="journal").run(task, 80))))
"""


@pytest.mark.parametrize(("first", "second"), [("1", "2"), ("2", "1")])
def test_a_killed_run_resumes_and_repeats_no_finished_case(tmp_path, first, second):
    journal, started = tmp_path / "journal", tmp_path / "started"
    with subprocess.Popen([sys.executable, "-c", SCRIPT, first], cwd=tmp_path) as process:
        wait_until(lambda: journal.exists() and journal.read_text().count("\n") > 20)
        workers = psutil.Process(process.pid).children()
        process.kill()
    wait_until(lambda: not any(is_running(worker.pid) for worker in workers))
    finished = {json.loads(line)[0] for line in journal.read_text().splitlines()[1:]}
    started.write_text("")
    output = subprocess.check_output([sys.executable, "-c", SCRIPT, second], cwd=tmp_path)
    assert json.loads(output) == [i * i for i in range(80)]
    assert sorted(map(int, started.read_text().split())) == sorted(set(range(80)) - finished)


def test_a_line_cut_short_is_run_again_and_the_count_may_change(tmp_path):
    campaign = Campaign(journal=tmp_path / "journal")
    list(campaign.run(square, 10))
    campaign.journal.write_bytes(campaign.journal.read_bytes()[:-4])
    assert list(campaign.run(lambda _: "new", 11)) == [*squares(9), "new", "new"]
    assert list(campaign.run(None, 11)) == [*squares(9), "new", "new"]
    assert list(campaign.run(None, 4)) == squares(4)


def test_a_journal_is_refused_and_left_alone_if_it_does_not_fit(tmp_path):
    campaign = Campaign(journal=tmp_path / "journal")
    with closing(campaign.run(square, 3, {"seed": 1})) as running:
        next(running)
        with pytest.raises(InputError, match="another run"):
            list(campaign.run(square, 3, {"seed": 1}))
    good = campaign.journal.read_text()
    for text, seed, message in [
        (good, 2, "differed in: seed"),
        (good + "oops\n", 1, "line 3 is damaged"),
        (good.replace('"version": 1', '"version": 2'), 1, "not a version 1 journal"),
        ("my notes", 1, "not a version 1 journal"),
    ]:
        campaign.journal.write_text(text)
        with pytest.raises(InputError, match=message):
            list(campaign.run(square, 3, {"seed": seed}))
        assert campaign.journal.read_text() == text
