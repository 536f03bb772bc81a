"""docs/paper.md lists what there is, and names code that exists."""

import pkgutil
import re
from pathlib import Path

from budgeted_verify import claims
from budgeted_verify.checking.catalogue import CLAIMS
from budgeted_verify.generators import FAMILIES
from budgeted_verify.mutation.mutants import MUTANTS

PAGE = (Path(__file__).parents[3] / "docs" / "paper.md").read_text(encoding="utf-8")


def test_the_page_names_every_claim_mutant_family_and_function():
    quoted = set(re.findall(r"`([\w-]+)[`(]", PAGE))
    assert not {*CLAIMS, *MUTANTS, *FAMILIES, *claims.__all__} - quoted


def test_the_page_words_each_claim_and_mutant_as_the_reports_do():
    plain = PAGE.replace("\\", "").replace("`", "")
    texts = [text for c in CLAIMS.values() for text in (c.statement, c.nontrivial_if)]
    assert [t for t in (*texts, *(m.fault for m in MUTANTS.values())) if t not in plain] == []


def test_the_code_that_the_page_names_exists():
    names = re.findall(r"`((?:scheme|lagrangian|constraints|milp|relaxation|model)\.[\w.]+)`", PAGE)
    assert len(names) > 30
    assert all(callable(pkgutil.resolve_name(f"budgeted.{name}")) for name in names)
