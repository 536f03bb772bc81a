"""Instance files. Those in version-1/ are frozen: every later release must read them alike."""

from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

import budgeted
from budgeted import InputError
from budgeted.formats.documents.json_files import load_json
from tests.reading import constraint, edges, read

FROZEN = Path(__file__).with_name("version-1")
MATROIDS = (FROZEN / "matroids.json").read_text()
MATCHING = (FROZEN / "b-matching.json").read_text()


def test_the_frozen_b_matching():
    instance = budgeted.read(FROZEN / "b-matching.json")
    assert instance.ids == ["ab", "ab again", "7", "loop", "closed", "loß"]
    assert edges(instance)[:3] == [
        ("a", "b", Fraction(21, 4), 1),
        ("b", "a", 5, Fraction(1, 3)),
        ("b", "3", 10, 2),
    ]
    assert constraint(instance)["capacities"] == {"a": 2, "b": 3, "z": 0}
    assert budgeted.solve(instance).selected == ["ab", "ab again", "7"]


def test_the_frozen_matroids():
    instance = budgeted.read(FROZEN / "matroids.json")
    assert instance.budget == 10**20 + 3

    def circuits(matroid):
        subsets = (set(s) for size in range(5) for s in combinations(range(4), size))
        dependent = [s for s in subsets if not matroid.is_independent(s)]
        least = (s for s in dependent if not any(other < s for other in dependent))
        return " ".join("".join("abcd"[e] for e in sorted(s)) for s in least)

    found = list(map(circuits, instance.problem.constraint.matroids))
    assert found == ["abcd", "ab", "cd", "abc", "d abc", "d abc", "ab acd bcd", "d abc"]
    assert budgeted.solve(instance).selected == ["a", "c"]


def test_the_frozen_knapsack():
    path = FROZEN / "knapsack-without-budget.json"
    assert budgeted.read(path, budget=2).profits == {"a": Fraction(10**19 + 1, 10**20)}
    with pytest.raises(InputError, match="--budget"):
        budgeted.read(path)


def test_a_document_is_written_as_it_is(tmp_path):
    document = load_json(FROZEN / "matroids.json")
    budgeted.write(document, tmp_path / "copy.json")
    assert load_json(tmp_path / "copy.json") == document


def test_a_function_cannot_be_saved(tmp_path):
    instance = budgeted.from_columns(profit=[1], cost=[1], matroids=[lambda s: True], budget=1)
    with pytest.raises(InputError, match="function"):
        budgeted.write(instance, tmp_path / "out.json")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (MATCHING, '"version": 1', '"version": 3, "new": 1', "version 3 is newer.*upgrade"),
        (MATCHING, "budgeted-instance", "budgeted-result", '"format" is "budgeted-result"'),
        (MATCHING, '"budget"', '"budjet"', 'unknown key "budjet"'),
        (MATCHING, '"cost": 1}', '"cost": 1, "cost": 2}', '"cost" appears twice in element "ab"'),
        (MATCHING, ', "cost": 1}', "}", 'element "ab" has no "cost"'),
        (MATCHING, '"cost": 1}', '"cost": -1}', 'element "ab": cost is -1'),
        (MATCHING, '"cost": 1}', '"cost": NaN}', 'element "ab": cost is NaN'),
        (MATCHING, '"cost": 1}', '"cost": true}', 'element "ab": cost is True'),
        (MATCHING, '"cost": 1}', '"cost": null}', 'element "ab": cost is missing'),
        (MATCHING, '"id": "loop"', '"id": "7"', 'element 4: the id "7" is already used'),
        (MATCHING, '"loop": [', '"lop": [', '"lop", which is not an element'),
        (MATCHING, '"loop": ["a", "a"],', "", 'no entry for element "loop"'),
        (MATCHING, '["a", "a"]', '["a"]', '"loop" has 1 ends'),
        (MATCHING, '"z": 0', '"z": 0.5', 'capacity of vertex "z" is 0.5'),
        (MATCHING, '"z": 0', '"z": -1', 'capacity of vertex "z" is -1'),
        (MATCHING, '"z": 0}}}', '"z', "line 12: the JSON ends too early"),
        (MATCHING, '"z": 0}', '"z": 0,}', "line 12: not valid JSON at column"),
        (MATCHING, '{"format"', '// note\n{"format"', "line 1: not valid JSON"),
        (MATROIDS, '"laminar"', '"partition"', 'blocks 1 and 2 both hold "c".*must not overlap'),
        (MATROIDS, '["c", "d"]', '["c", "b"]', "not laminar"),
        (MATROIDS, '["c", "d"]', '["c", "c"]', '"c" twice'),
        (MATROIDS, '["a", "c"], ["b", "c"]', '["c", "d"]', "no element of basis .* no matroid"),
        (MATROIDS, '["b", "c"]', '["b"]', "differ in size"),
        (MATROIDS, '"field": 2', '"field": 4', "field is 4; give a prime"),
        (MATROIDS, '"field": 2', '"field": null', "field is missing"),
        (MATROIDS, "[2, 0, 0]", "[2, 0]", "one length"),
        (MATROIDS, "[2, 0, 0]", "[0.5, 0, 0]", "give integers"),
        (MATROIDS, '"uniform"', '"free"', 'matroid 1: type is "free"'),
    ],
    ids=lambda value: value if len(value) < 60 else "",
)
def test_a_fault_is_named(tmp_path, text, old, new, message):
    assert old in text
    with pytest.raises(InputError, match=rf"bad\.json.*{message}"):
        read(tmp_path, text.replace(old, new), "bad.json")
