"""Pabulib's elections for participatory budgets: a knapsack whose profits are the votes."""

import csv
import warnings
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from budgeted.errors import InputError, InputWarning, quoted
from budgeted.formats.input_file import InputFile, Likeness
from budgeted.formats.published.number_lines import Line, whole
from budgeted.formats.size_limits import MAX_VALUES, require_at_most
from budgeted.formats.tables.table import Table, from_rows
from budgeted.model.exact import number_text, to_fraction

_SECTIONS = ("META", "PROJECTS", "VOTES")


def likeness(file: InputFile) -> Likeness:
    return file.likeness(r'(?i)\s*"?META"?[; \t]*\n\s*"?key"?\s*;', "pb")


def read(file: InputFile) -> Table:
    name = file.name
    sections = _sections(file)
    if not sections.get("PROJECTS"):
        raise InputError(f"{name} has no section PROJECTS; give a whole Pabulib file")
    meta = {row[0].strip(): "".join(row[1:2]).strip() for _, row in sections.get("META", [])}
    (_, header), *projects = sections["PROJECTS"]
    header = [column.strip() for column in header]
    # A name may hold a semicolon without quotes; the columns that matter come before it.
    table = from_rows(name, header, ((n, row[: len(header)]) for n, row in projects), "line")
    for column in ("project_id", "cost"):
        if column not in header:
            raise InputError(f'{name}: the section PROJECTS has no column "{column}"; add it')
    if "VOTES" not in sections and (whole(meta.get("num_projects", "")) or 0) > len(table):
        raise InputError(
            f"{name} ends among its projects; it may be truncated, so get a whole copy"
        )
    for column in ("votes", "score"):
        is_wanted = (file.options.profit or "votes").strip().lower() == column
        if is_wanted and column not in header:
            counted = _tally(table, sections.get("VOTES", []), meta, column == "score")
            table = replace(table, header=[*header, column], columns=[*table.columns, counted])
    _warn_of_other_rules(file, meta)
    named = {"id": "project_id", "profit": "votes", "cost": "cost"}
    roles = {role: table.header.index(c) for role, c in named.items() if c in table.header}
    stated = meta.get("budget", "").replace(",", ".")
    budget = to_fraction(stated, f"{name}: the budget") if stated else None
    return replace(table, delimiter=";", roles=roles, budget=budget, is_knapsack=True)


def _sections(file: InputFile) -> dict[str, list[Line]]:
    lines = file.lines()
    require_at_most(MAX_VALUES, file.text.count(";"), "cells", file.name)
    sections: dict[str, list[Line]] = {}
    rows: list[Line] = []
    for number, row in _rows(lines, file.name):
        if (title := "".join(row).strip().upper()) in _SECTIONS:
            rows = sections.setdefault(title, [])
        elif title:
            rows.append((number, row))
    return sections


def _rows(lines: list[str], name: str) -> Iterator[Line]:
    reader = csv.reader((line + "\n" for line in lines), delimiter=";")
    try:
        for row in reader:
            yield reader.line_num, row
    except csv.Error as error:
        raise InputError(f"{name}, line {reader.line_num}: {error}; close the quote") from None


def _tally(table: Table, ballots: list[Line], meta: dict[str, str], points: bool) -> list[str]:
    """For each project, the ballots that name it, or the points that they give it."""
    name = table.name
    header = [column.strip() for column in ballots[0][1]] if ballots else []
    if (needed := "points" if points else "vote") not in header or "vote" not in header:
        raise InputError(
            f'{name} has no section VOTES with a column "{needed}" to count; '
            "name a column of the projects with --profit"
        )
    if (announced := whole(meta.get("num_votes", "")) or 0) > len(ballots) - 1:
        raise InputError(
            f"{name} announces {announced} votes and has {len(ballots) - 1}; "
            "it may be truncated, so get a whole copy"
        )
    ids = table.labels(table.header.index("project_id"))
    totals: dict[str, Fraction | int] = dict.fromkeys(ids, 0)
    for number, row in ballots[1:]:
        ballot, place = dict(zip(header, row, strict=False)), f"{name}, line {number}"
        named, worths = _listed(ballot.get("vote", "")), _listed(ballot.get("points", ""))
        if points and len(worths) != len(named):
            raise InputError(f"{place}: the points do not match the projects; give one each")
        if unknown := [id_ for id_ in named if id_ not in totals]:
            raise InputError(f"{place} votes for {quoted(unknown[0])}, no project; correct it")
        for i, id_ in enumerate(named if points else set(named)):
            totals[id_] += to_fraction(worths[i], f"{place}: a score") if points else 1
    return [number_text(totals[id_]) for id_ in ids]


def _listed(cell: str) -> list[str]:
    return [entry for entry in map(str.strip, cell.split(",")) if entry]


def _warn_of_other_rules(file: InputFile, meta: dict[str, str]) -> None:
    messages = []
    has_points = meta.get("vote_type") in ("cumulative", "scoring", "ordinal")
    if has_points and file.options.profit is None:
        messages.append("a profit is a number of voters; --profit score takes their points")
    if others := [key for key in meta if key.startswith("budget_per_")]:
        messages.append(f"only the whole budget is kept to, and not {quoted(others[0])}")
    for message in messages:
        warnings.warn(f"{file.name}: {message}", InputWarning, stacklevel=2)
