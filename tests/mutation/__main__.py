import argparse
import multiprocessing
import pickle
import sys
import tempfile
import tomllib
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tests import mutation
from tests.mutation import killing, sampling
from tests.reach import tracing

TARGET = 0.95
HARMLESS = Path(__file__).with_name("harmless.toml")


def options():
    parser = argparse.ArgumentParser(description=mutation.__doc__.splitlines()[0])
    parser.add_argument("--sample", type=int, default=139, help="how many mutants")
    parser.add_argument("--seed", type=int, default=2)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--only", action="append", help="files under reference/budgeted, a glob")
    parser.add_argument(
        "--record", type=Path, help="keep the intact run here, or take it from here"
    )
    return parser.parse_args()


def baseline(record, jobs):
    if record is not None and record.exists():
        return pickle.loads(record.read_bytes())
    with tempfile.TemporaryDirectory() as folder:
        measured = killing.Baseline.of(*tracing.trace(folder, jobs, by_case=True))
    if record is not None:
        record.write_bytes(pickle.dumps(measured))
    return measured


def killers(mutations, intact, jobs):
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(jobs, spawn, killing.prepare) as pool:
        yield from pool.map(killing.killer, mutations, map(intact.cases_for, mutations))


def main():
    given = options()
    paths = tracing.files(given.only or tracing.SCHEME_AND_ORACLES)
    mutations, places = sampling.sample(paths, given.sample, given.seed)
    groups = tomllib.loads(HARMLESS.read_text("utf-8"))["group"]
    harmless = {name for group in groups if group["reason"] for name in group["mutants"]}
    tried = [mutant for mutant in mutations if mutant.name not in harmless]
    intact = baseline(given.record, given.jobs)
    counts = Counter(harmless=len(mutations) - len(tried))
    for mutant, killer in zip(tried, killers(tried, intact, given.jobs), strict=True):
        outcome = killer or "SURVIVED"
        counts[outcome.partition(":")[0]] += 1
        print(f"{outcome:36} {mutant.name}", flush=True)
    killed = len(tried) - counts["SURVIVED"]
    print(f"\n{len(mutations)} mutants from {places} places: {dict(counts.most_common())}")
    print(f"The claims kill {killed} of the {len(tried)} that are not listed as harmless.")
    if killed < TARGET * len(tried):
        sys.exit(f"Add a case that kills each survivor, or list it in {HARMLESS} with its reason.")


if __name__ == "__main__":
    main()
