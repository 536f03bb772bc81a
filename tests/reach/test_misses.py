"""The gate names what a run missed, and the names outlast edits elsewhere in the file."""

import json
import runpy

import coverage
import pytest

from tests.reach import misses

SOURCE = """
class Box:
    def used(self, x):
        try:
            if x[0] > 1:
                return 1
        except IndexError:
            return 2
        return 3

    def idle(self):
        return 4

Box().used([0])
"""


@pytest.mark.parametrize("above", ["", "\n\nLIMIT = 3\n"])
def test_a_branch_a_handler_and_a_function_are_missed(tmp_path, above):
    path, saved = tmp_path / "box.py", tmp_path / "report.json"
    path.write_text(above + SOURCE)
    measured = coverage.Coverage(None, branch=True, include=[str(path)], config_file=False)
    with measured.collect():
        runpy.run_path(str(path))
    measured.json_report(outfile=str(saved))
    (report,) = json.loads(saved.read_text())["files"].values()
    assert misses.misses("box.py", path.read_text(), report) == [
        "box.py: Box.idle",
        "box.py: Box.used: if x[0] > 1:",
        "box.py: Box.used: except IndexError:",
    ]


def test_an_entry_covers_only_what_it_names():
    miss = "box.py: Box.used: if x[0] > 1:"
    assert misses.matches(miss, miss) and misses.matches(miss, "box.py: Box.used: if x[0] *")
    assert not misses.matches(miss, "box.py: Box.used")
