"""Any mix of flags means what a brute force over the table's own rows says that it means."""

import os
import re
from collections import Counter
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import budgeted
from budgeted.cli.plot import plot
from budgeted.cli.summary import summary
from budgeted.formats.reading import Loaded
from budgeted.model.instance import Copies
from budgeted.requests.counting import evident_conflicts
from budgeted.requests.request import request_of
from budgeted_verify import checker
from tests.reading import saved
from tests.table_requests import COLUMNS, as_csv, random_request, solutions, total

pytestmark = pytest.mark.filterwarnings("ignore::budgeted.InputWarning")

SEEDS = range(int(os.environ.get("BUDGETED_REQUESTS", 300)))
"""The variable asks for a longer run."""


def selections(instance):
    """Each solution of the instance, as how often it takes each row."""
    size = len(instance.ids)
    ids, row, amount = instance.copies or Copies(instance.ids, range(size), [1] * size)
    found = set()
    for mask in range(2**size):
        chosen = [e for e in range(size) if mask >> e & 1]
        if instance.problem.is_solution(chosen):
            found.add(tuple(sum(amount[e] for e in chosen if row[e] == r) for r in range(len(ids))))
    return found


def test_the_instance_has_exactly_the_allowed_selections(tmp_path):
    for seed in SEEDS:
        rows, options = random_request(seed)
        instance = budgeted.read(saved(tmp_path, as_csv(rows)), **options)
        allowed = set(solutions(rows, options))
        assert len(set(instance.names)) == len(instance.ids), seed
        assert selections(instance) == allowed, seed
        assert not (allowed and list(evident_conflicts(request_of(instance)))), seed
        if "capacity_of" not in options:
            data = {column: [row[column] for row in rows] for column in COLUMNS}
            capacities = options.pop("capacity", None)
            twin = budgeted.from_columns(data, ids="id", capacities=capacities, **options)
            assert budgeted.to_document(twin) == budgeted.to_document(instance), seed


def test_the_answer_is_the_best_and_is_proved(tmp_path):
    seen = Counter()
    for seed in SEEDS:
        rows, options = random_request(-1 - seed)
        instance = budgeted.read(saved(tmp_path, as_csv(rows)), **options)
        result, allowed = budgeted.solve(instance), solutions(rows, options)
        proved = checker.check(budgeted.to_document(instance), checker.parse(result.certificate()))
        assert summary(Loaded(instance, None), result)
        if seed % 10 == 0:
            ElementTree.fromstring(plot(instance, result))
        seen[result.status] += 1
        if not allowed:
            assert (result.status, result.selected, proved[2]) == ("infeasible", None, None), seed
            seen[checked_reason(rows, options, result.notes[0])] += 1
            continue
        best = (min if "minimize" in options else max)(total(rows, t, "profit") for t in allowed)
        counts = result.copies or dict.fromkeys(result.selected, 1)
        times = tuple(counts.get(row["id"], 0) for row in rows)
        assert (result.status, result.profit, proved[2]) == ("optimal", best, best), seed
        assert times in allowed and total(rows, times, "profit") == best, seed
        assert sum(instance.profits[id_] * n for id_, n in counts.items()) == best, seed
    assert min(seen["optimal"], seen["infeasible"]) > len(SEEDS) / 4 and seen["cost"] > 0


def checked_reason(rows, options, reason):
    """Check the figure in a reason that blames a budget, and return that budget's column."""
    if found := re.fullmatch(r"the cheapest .* costs (\S+), and the budget is (\S+)", reason):
        column, dropped, stated = "cost", ["budget"], options["budget"]
    elif found := re.fullmatch(r"the total hours is at least (\S+) in .* limit is (\S+)", reason):
        column, dropped, stated = "hours", ["limit"], options["limit"]["hours"]
        dropped += ["budget"] * (not solutions(rows, _without(options, ["budget"])))
    else:
        return None
    least = min(total(rows, t, column) for t in solutions(rows, _without(options, dropped)))
    assert (Fraction(found[1]), Fraction(found[2])) == (least, stated) and least > stated
    return column


def _without(options, dropped):
    return {name: value for name, value in options.items() if name not in dropped}
