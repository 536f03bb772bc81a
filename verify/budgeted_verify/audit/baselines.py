"""A baseline: what a solver achieved on each case of a corpus, and with which options."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from budgeted.errors import InputError
from budgeted.formats.documents.json_files import load_json
from budgeted.model.exact import number_text, to_json
from budgeted.runtime.files import FilePath, write_atomically
from budgeted_verify import checker
from budgeted_verify.audit.judging import FAULTS, NO_FAULTS

FORMAT = "budgeted-baseline"
HONEST = ("pass", "within-tolerance", "inconclusive", "below-ratio")
"""The verdicts of an answer that claims nothing false."""
OPTIONS = {"input", "answer", "persistent", "tolerance"}
_NEWER_VERDICTS = {"within-tolerance", "skipped", "over-limit", "missed-demand"}
_NEWER_VERDICTS |= {"false-infeasible", "above-optimum"}


class Score(NamedTuple):
    verdict: str
    profit: Fraction | int | None

    def loss_since(self, before: "Score", minimizes: bool) -> str:
        """How it is worse than before, although it has no new fault. Empty if it is not."""
        if self.verdict == "skipped" and before.verdict in HONEST:
            return "it skips a case that it answered in the baseline"
        if self.profit is None or before.profit is None:
            return ""
        now, then = number_text(self.profit), number_text(before.profit)
        if minimizes:
            return f"the total {now} is above the baseline {then}" * (self.profit > before.profit)
        return f"the profit {now} is below the baseline {then}" * (self.profit < before.profit)

    @property
    def needs_version_2(self) -> bool:
        return self.verdict in _NEWER_VERDICTS or (self.profit is None and self.verdict in HONEST)


class Baseline(NamedTuple):
    path: str | None
    scores: Mapping[str, Score]
    options: Mapping[str, Any]


NO_BASELINE = Baseline(None, {}, {})


def read_baseline(path: str) -> Baseline:
    saved = load_json(path)
    try:
        with checker.reading(path):
            version = checker.header(saved, FORMAT, {"cases"}, {"options"})
            checker.only(options := saved.get("options", {}), OPTIONS)
            cases = checker.typed(saved["cases"], dict).items()
            scores = {name: _score(version, **checker.typed(entry, dict)) for name, entry in cases}
    except checker.Malformed as error:
        raise InputError(f"{error}; give a file written by --save-baseline") from None
    return Baseline(path, scores, options)


def _score(version: int, verdict: str, profit: object) -> Score:
    score = Score(verdict, None if profit is None else checker.number(profit))
    if verdict not in (*FAULTS, *NO_FAULTS) or (version == 1 and score.needs_version_2):
        raise checker.Malformed(f"a case has the verdict {verdict!r:.60} and the profit {profit}")
    return score


def write_baseline(path: FilePath, scores: Mapping[str, Score], options: Mapping[str, Any]) -> None:
    """One case a line, so that a change shows well in version control."""
    lines = (f" {to_json(name)}: {to_json(score._asdict())}" for name, score in scores.items())
    version = "1"
    if options or any(score.needs_version_2 for score in scores.values()):
        version = f'2, "options": {to_json(options)}'
    header = f'{{"format": "{FORMAT}", "version": {version}, "cases": {{\n'
    write_atomically(path, header + ",\n".join(lines) + "\n}}\n")
