"""Budgets and demands in numbers that HiGHS can hold. No row here excludes a solution.

HiGHS drops a row with a coefficient of 10¹⁵, and from about 10⁷ it cannot tell near ties apart.
Each function takes a row a·x ≤ b on the elements' variables, with coefficients of either sign.
"""

from collections.abc import Collection

from budgeted.milp.formulations import Formulation, Row, Term

LARGEST = 10**6
"""HiGHS takes a value within 10⁻⁶ of a whole number as whole, so one unit still shows here."""
BASE = 10**4
"""Of the digit rows: a hundredth of LARGEST, so that a row's errors sum to less than a unit."""


def coarse_row(row: Row) -> Row:
    """Divide and round down. If no coefficient is beyond LARGEST, this is the row itself."""
    sizes = [abs(a) for _, a in row.terms]
    divisor = -(-max(sizes, default=1) // LARGEST)
    terms = [(i, a // divisor) for i, a in row.terms if a // divisor]
    return Row(terms, "<=", min(row.limit, sum(sizes)) // divisor)


def cover_row(row: Row, ones: Collection[int]) -> Row:
    """A row of ±1 that cuts off a point which breaks `row`. The point is 1 just on `ones`.

    A variable weighs on the row if it is 1 with a > 0, or 0 with a < 0. These k weigh too much,
    and so do any k of them and the heavier ones.
    """
    cover = sorted((abs(a), i) for i, a in row.terms if (i in ones) == (a > 0))
    excess = row.value_at(ones) - row.limit
    while cover[0][0] < excess:
        excess -= cover.pop(0)[0]
    members, heaviest = {i for _, i in cover}, cover[-1][0]
    terms = [(i, a // abs(a)) for i, a in row.terms if i in members or abs(a) >= heaviest]
    return Row(terms, "<=", len(cover) - 1 - sum(sign < 0 for _, sign in terms))


def add_digit_rows(model: Formulation, row: Row) -> None:
    """State the row exactly, as long addition: a row per digit, and a whole carry between."""
    terms, _, limit = row
    carry: list[Term] = []
    while abs(limit) >= BASE or any(abs(a) >= BASE for _, a in terms):
        out = model.new_variable(len(model.elements) + 1, is_integer=True)
        digits = [(i, a % BASE) for i, a in terms if a % BASE]
        model.rows.append(Row([*digits, *carry, (out, -BASE)], "<=", limit % BASE))
        terms = [(i, a // BASE) for i, a in terms if a // BASE]
        limit, carry = limit // BASE, [(out, 1)]
    model.rows.append(Row([*terms, *carry], "<=", limit))
