"""Campaigns on a real Dask cluster, which the tests start on loopback."""

import json
import os
import shutil
import signal
import socket
import sys

import psutil
import pytest

from budgeted import InputError
from budgeted_verify import audit_solver
from budgeted_verify.campaign import Campaign, pools
from tests import faulty_solvers
from tests.audit_support import is_running, python_command, verify, wait_until

distributed = pytest.importorskip("distributed", reason="needs the extra budgeted[dask]")


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=tmp_path_factory.mktemp("dask"),
        silence_logs=50,
    ) as cluster:
        yield cluster.scheduler_address


def test_a_cluster_finds_what_one_process_finds(address):
    options = {"count": 120, "out": None}
    there = audit_solver(faulty_solvers.float_sums, scheduler=address, **options)
    assert there.failures
    assert there.to_json() == audit_solver(faulty_solvers.float_sums, **options).to_json()


def test_the_command_line_uses_the_cluster_and_its_own_folder(address, tmp_path):
    shutil.copy(faulty_solvers.__file__, tmp_path / "mine.py")
    arguments = "--count", 12, "--scheduler", address, "--journal", "journal", "--json"
    done = verify(
        "solver", "--command", python_command("mine.py", "correct"), *arguments, cwd=tmp_path
    )
    assert json.loads(done.stdout)["verdicts"] == {"pass": 12}
    assert (tmp_path / "journal").read_text().count("\n") == 13


def test_a_dead_dask_worker_costs_no_result_and_no_process_stays(address, tmp_path):
    tests = os.getpid()

    def task(index):
        if index == 100 and not (tmp_path / "killed").exists():
            (tmp_path / "killed").touch()
            worker = psutil.Process(os.getppid())
            assert tests in [parent.pid for parent in worker.parents()]
            worker.send_signal(signal.SIGKILL)
        return index, os.getpid()

    results = list(Campaign(scheduler=address).run(task, 300))
    assert [index for index, _ in results] == list(range(300))
    assert (tmp_path / "killed").exists()
    wait_until(lambda: not any(map(is_running, {pid for _, pid in results})))


def test_a_scheduler_that_is_not_there_is_bad_input(monkeypatch):
    monkeypatch.setattr(pools, "CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        campaign = Campaign(scheduler=f"tcp://127.0.0.1:{reserved.getsockname()[1]}")
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            list(campaign.run(abs, 1))
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(InputError, match=r"budgeted\[dask\]"):
            list(campaign.run(abs, 1))
