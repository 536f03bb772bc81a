"""The examples in the README and in docs/ run, and print what the page says.

Each page runs in an empty folder with a copy of examples/, and its blocks run in order:

- `console`: each `$ command` runs in bash, and continues after a backslash or on `> ` lines.
  The lines below it, if any, are its output and messages, where `...` matches anything.
  A command that does not exit with 0 ends with `# exit N`.
- `pycon` is a doctest and `python` is executed. They share their names within a page.
- Other blocks, `sh` among them, are not run.
"""

import doctest
import os
import re
import shutil
import subprocess
import sysconfig
import textwrap
from pathlib import Path

import pytest

import budgeted
from budgeted.cli.command import budgeted as command_group

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^( *)```(\w*)[^\n]*\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*\n(?:>(?: .*)?\n)*)((?:(?!\$ ).*\n)*)", re.MULTILINE)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(block, place):
    assert block.startswith("$ "), f"{place}: a console block starts with a command"
    environment = {**os.environ, "COLUMNS": "100"}
    environment["PATH"] = sysconfig.get_path("scripts") + os.pathsep + environment["PATH"]
    for command, expected in COMMAND.findall(block):
        code = re.search(r"# exit (\d+)$", command, re.MULTILINE)
        done = subprocess.run(
            ["bash", "-c", re.sub(r"(?m)^>( |$)", "", command)],
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=600,
        )
        seen = f"{place}: $ {command}{done.stdout}"
        assert done.returncode == (int(code[1]) if code else 0), seen
        if expected.strip():
            pieces = (re.escape(" ".join(piece.split())) for piece in expected.split("..."))
            assert re.fullmatch(".*".join(pieces), " ".join(done.stdout.split())), seen


def run_page(text, name):
    names = {"__name__": "__main__"}
    for match in BLOCK.finditer(text):
        kind, block = match[2], textwrap.dedent(match[3])
        line = text.count("\n", 0, match.start()) + 1
        if kind == "console":
            run_console(block, f"{name}, line {line}")
        elif kind == "python":
            exec(compile("\n" * line + block, name, "exec"), names)
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, name, name, line)
            report = []
            runner = doctest.DocTestRunner(verbose=False, optionflags=FLAGS)
            assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(
                report
            )
            names = test.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    run_page(page.read_text("utf-8"), page.name)


@pytest.mark.parametrize(
    "block",
    [
        "console\n$ echo one\ntwo",
        "console\n$ echo one; echo two\none",
        "console\n$ false",
        "console\n$ true  # exit 2",
        "pycon\n>>> 1 + 1\n3",
        "python\nassert 1 + 1 == 3",
    ],
)
def test_a_wrong_example_is_caught(block):
    with pytest.raises(AssertionError):
        run_page(f"```{block}\n```\n", "page")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    prose = re.sub(r"`[^`]*`", "", BLOCK.sub("", page.read_text("utf-8")))
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), f"{page.name} links to {path}"
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_every_flag_and_public_name_is_in_the_manual():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    commands = command_group.commands.values()
    flags = {flag for c in commands for p in c.params for flag in p.opts if flag.startswith("--")}
    assert [flag for flag in flags if not re.search(rf"{flag}(?![\w-])", manual)] == []
    api = (ROOT / "docs/api.md").read_text("utf-8")
    assert [name for name in budgeted.__all__ if f"`{name}" not in api] == []
