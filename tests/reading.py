"""Shared by the tests of the readers and of the `budgeted` command."""

import json
import subprocess
import sys
import warnings
from pathlib import Path

import budgeted

EXAMPLES = Path(__file__).parents[1] / "examples"
COMMAND = [sys.executable, "-c", "from budgeted.cli import main; main()"]


def saved(folder, content, name="data.csv"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def read(folder, content, name="data.csv", **options):
    return budgeted.read(saved(folder, content, name), **{"budget": 100, **options})


def edges(instance):
    """The rows (u, v, profit, cost) of a matching instance."""
    document = budgeted.to_document(instance)
    ends = document["constraint"]["edges"]
    return [(*ends[e["id"]], e["profit"], e["cost"]) for e in document["elements"]]


def constraint(instance):
    return budgeted.to_document(instance)["constraint"]


def run(*arguments, **more):
    """Run the command in a process of its own."""
    more = {"capture_output": True, "text": True, "timeout": 120, **more}
    return subprocess.run([*COMMAND, *map(str, arguments)], **more)


def solved(*arguments, **more):
    done = run("solve", *arguments, "--json", **more)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def read_with_warnings(folder, content, name="data.csv", **options):
    """The instance, and all warnings as one text. There is no default budget."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        instance = budgeted.read(saved(folder, content, name), **options)
    return instance, "\n".join(str(warning.message) for warning in caught)


def numbers(instance):
    """Each element's profit and cost."""
    return list(zip(instance.profits.values(), instance.costs.values(), strict=True))
