import argparse
import json
import sys
import tempfile
from pathlib import Path

from tests import reach
from tests.reach import misses, tracing


def summarise(measured, folder):
    """The misses, and coverage.py's totals."""
    paths = tracing.files(tracing.SCHEME_AND_ORACLES + tracing.BENEATH_THEM)
    saved, contexts = Path(folder) / "report.json", [f"^(?!{tracing.JUDGE})"]
    measured.json_report(list(map(str, paths)), str(saved), contexts=contexts)
    report, found = json.loads(saved.read_text()), []
    for name, part in report["files"].items():
        path = Path(name).resolve()
        name = path.relative_to(tracing.SOURCE.resolve()).as_posix()
        found += misses.misses(name, path.read_text("utf-8"), part)
    return found, report["totals"]


def judge(found, totals):
    entries = misses.listed()
    unlisted = [m for m in found if not any(misses.matches(m, entry) for entry in entries)]
    for entry in entries:
        if not any(misses.matches(miss, entry) for miss in found):
            print(f"listed, but reached or gone: {entry}")
    for miss in unlisted:
        print(f"MISSED {miss}")
    print(
        f"{totals['covered_branches']} of {totals['num_branches']} branches taken; "
        f"{len(found) - len(unlisted)} places missed for a listed reason, {len(unlisted)} for none"
    )
    if unlisted:
        sys.exit(f"Add a case that takes each, or list it in {misses.UNREACHED} with its reason.")


def main():
    parser = argparse.ArgumentParser(description=reach.__doc__.splitlines()[0])
    parser.add_argument("--jobs", type=int, default=2)
    jobs = parser.parse_args().jobs
    with tempfile.TemporaryDirectory() as folder:
        judge(*summarise(tracing.trace(folder, jobs)[0], folder))


if __name__ == "__main__":
    main()
