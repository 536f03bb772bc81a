"""Instances, results and errors cross between processes, and Ctrl-C works under asyncio."""

import subprocess
import sys

import pytest

from tests.reading import EXAMPLES, saved

POOLS = """
import multiprocessing, sys
from concurrent.futures import ProcessPoolExecutor
import budgeted
from budgeted.runtime import worker

def attempt(task):
    instance, method = task
    assert worker.call(abs, -1) == 1 if method == "milp" else True  # a daemon may start it too
    return budgeted.solve(instance, method)

def mapped(kind, function, tasks):
    if kind == "joblib":
        import joblib
        return joblib.Parallel(2)(map(joblib.delayed(function), tasks))
    if kind == "fork":
        with multiprocessing.get_context(kind).Pool(1) as pool:
            return pool.map(function, tasks)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return list(pool.map(function, tasks))

if __name__ == "__main__":
    kind, path = sys.argv[1:]
    plain = budgeted.read(path, budget=100)
    copied = budgeted.read(path, budget=90, exactly=7, copies="cost", minimize=True, knapsack=True)
    impossible = budgeted.read(path, budget=1, perfect=True)
    tasks = [(plain, "milp"), (plain, "lagrangian")]
    tasks += [(instance, "certified") for instance in (plain, copied, impossible)]
    here = list(map(attempt, tasks))  # HiGHS has now run in the parent
    there = mapped(kind, attempt, tasks)
    assert there == here and [r.to_json() for r in there] == [r.to_json() for r in here]
    proofs = mapped(kind, budgeted.Result.certificate, there[2:])
    assert proofs == [result.certificate() for result in here[2:]]
    try:
        mapped(kind, attempt, [(plain, "guess")])
    except budgeted.InputError as error:
        print(error)
"""
ASYNC = """
import asyncio, os, random, signal, sys
import budgeted

costs = [2 * random.Random(i).randrange(10**30) for i in range(60)]
instance = budgeted.from_columns(profit=costs, cost=costs, matroids=[], budget=sum(costs) // 2 | 1)
presses = [signal.SIGINT]

def solve():
    def press(*_):
        while presses:
            os.kill(os.getpid(), presses.pop())
    print(budgeted.solve(instance, progress=press).status, flush=True)

async def main():
    handler = signal.getsignal(signal.SIGINT)
    await asyncio.to_thread(solve) if sys.argv[1] == "thread" else solve()
    assert signal.getsignal(signal.SIGINT) is handler

signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    asyncio.run(main())
except KeyboardInterrupt:
    print("cancelled")
"""


def output(folder, script, *arguments):
    command = [sys.executable, saved(folder, script, "script.py"), *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=200)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("kind", ["fork", "futures", "joblib"])
def test_solving_in_a_pool(tmp_path, kind):
    if kind == "joblib":
        pytest.importorskip("joblib")
    assert 'the method is "guess"' in output(tmp_path, POOLS, kind, EXAMPLES / "projects.csv")


@pytest.mark.parametrize(("where", "ending"), [("loop", ""), ("thread", "cancelled\n")])
def test_the_first_ctrl_c_stops_a_run_under_asyncio(tmp_path, where, ending):
    assert output(tmp_path, ASYNC, where) == "stopped\n" + ending
