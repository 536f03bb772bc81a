"""What a run missed, named by function and source text, so that the names outlast other edits."""

import ast
import tomllib
from fnmatch import fnmatchcase
from pathlib import Path

UNREACHED = Path(__file__).with_name("unreached.toml")


def functions(tree, prefix=""):
    """Each function's dotted name and node, outer ones first."""
    for node in ast.iter_child_nodes(tree):
        is_named = isinstance(node, ast.FunctionDef | ast.ClassDef)
        if isinstance(node, ast.FunctionDef):
            yield prefix + node.name, node
        yield from functions(node, f"{prefix}{node.name}." if is_named else prefix)


def function_at(tree, line):
    around = [name for name, node in functions(tree) if node.lineno <= line <= node.end_lineno]
    return around[-1] if around else "<module>"


def misses(name, source, report):
    """`file: function` if it never ran, and else `file: function: line` for a way not taken.

    `report` is the file's part of coverage.py's JSON report.
    """
    tree, lines = ast.parse(source), source.splitlines()
    ran, missing = set(report["executed_lines"]), set(report["missing_lines"])
    found, idle = [], set()
    for function, node in functions(tree):
        body = set(range(node.body[0].lineno, node.end_lineno + 1))
        if body & missing and not body & ran and node.lineno not in idle:
            found.append(f"{name}: {function}")
            idle |= body
    forks = {start for start, _ in report["missing_branches"] if start in ran}
    handlers = (
        handler.lineno
        for node in ast.walk(tree)
        if isinstance(node, ast.Try) and node.lineno in ran
        for handler in node.handlers
    )
    for line in sorted(forks.union(line for line in handlers if line + 1 in missing)):
        found.append(f"{name}: {function_at(tree, line)}: {lines[line - 1].strip()}")
    return found


def listed():
    """The entries of the list. Each is a miss's name, in which `*` matches anything."""
    groups = tomllib.loads(UNREACHED.read_text("utf-8"))["group"]
    return [entry for group in groups if group["reason"] for entry in group["branches"]]


def matches(miss, entry):
    return fnmatchcase(miss, entry.replace("[", "[[]"))
