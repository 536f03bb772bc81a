"""The budget row in numbers that HiGHS can hold. No row here excludes a solution.

HiGHS drops a row with a coefficient of 10¹⁵, and from about 10⁷ it cannot tell near ties apart.
"""

from budgeted.milp.formulations import Formulation, Row, Term

LARGEST = 10**6
BASE = 10**4


def coarse_row(budget: Row) -> Row:
    """Divide and round down. If no cost is above LARGEST, this is the row itself."""
    costs = [cost for _, cost in budget.terms]
    divisor = -(-max(costs, default=1) // LARGEST)
    terms = [(i, cost // divisor) for i, cost in budget.terms if cost >= divisor]
    return Row(terms, "<=", min(budget.limit, sum(costs)) // divisor)


def add_digit_rows(model: Formulation) -> None:
    """State the budget exactly, as long addition: a row per digit, and a whole carry between."""
    terms, _, limit = model.budget
    carry: list[Term] = []
    while limit >= BASE or any(cost >= BASE for _, cost in terms):
        out = model.new_variable(len(model.elements) + 1, is_integer=True)
        digits = [(i, cost % BASE) for i, cost in terms if cost % BASE]
        model.rows.append(Row([*digits, *carry, (out, -BASE)], "<=", limit % BASE))
        terms = [(i, cost // BASE) for i, cost in terms if cost >= BASE]
        limit, carry = limit // BASE, [(out, 1)]
    model.rows.append(Row([*terms, *carry], "<=", limit))
