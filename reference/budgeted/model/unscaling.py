"""From a method's outcome to a result, in the user's own ids, units and sense."""

from collections import Counter
from collections.abc import Hashable, Sequence
from fractions import Fraction

from budgeted.model.instance import Instance, as_text
from budgeted.model.outcome import PROFIT_DETAILS, Outcome
from budgeted.model.result import Provable, Result, Status


def result_of(instance: Instance, method: str, outcome: Outcome, proof: Provable | None) -> Result:
    problem, found = instance.problem, outcome.chosen is not None
    chosen = sorted(outcome.chosen or ())
    profit, taken = problem.profit_of(chosen), set(chosen if problem.limits else ())
    bound = None if outcome.bound is None else instance.objective(outcome.bound)
    details = dict(outcome.details)
    for key in PROFIT_DETAILS:
        if details.get(key) is not None:
            details[key] = instance.objective(Fraction(details[key]))
    selected, names, copies = _rows(instance, chosen)
    return Result(
        selected=selected if found else None,
        profit=instance.objective(profit) if found else None,
        cost=Fraction(problem.cost_of(chosen), instance.cost_scale) if found else None,
        budget=instance.budget,
        sense="min" if instance.minimize else "max",
        upper_bound=None if instance.minimize else bound,
        lower_bound=bound if instance.minimize else None,
        copies=copies if found else None,
        limits=tuple(
            {
                "name": x.name,
                "used": Fraction(x.used_by(x.cost.keys() & taken), x.scale) if found else None,
                "budget": x.stated,
            }
            for x in problem.limits
        ),
        status=_status(method, outcome, profit if found else None),
        method=method,
        guarantee=outcome.guarantee if found and not outcome.stopped else None,
        notes=list(outcome.notes),
        details=details,
        _names=names if found else None,
        _proof=proof,
    )


def _status(method: str, outcome: Outcome, profit: int | None) -> Status:
    if outcome.bound is None:
        return "infeasible"
    if profit == outcome.bound:
        return "optimal"
    if outcome.stopped:
        return "stopped"
    return "unproved" if method == "milp" else "approximate"


def _rows(
    instance: Instance, chosen: Sequence[int]
) -> tuple[list[Hashable], list[str], dict[Hashable, int] | None]:
    """The chosen rows' ids, those as text, and how many of each if rows have copies."""
    if instance.copies is None:
        return [instance.ids[e] for e in chosen], [instance.names[e] for e in chosen], None
    ids, row, amount = instance.copies
    counts: Counter[int] = Counter()
    for e in chosen:
        counts[row[e]] += amount[e]
    rows, names = sorted(counts), as_text(ids)
    return [ids[r] for r in rows], [names[r] for r in rows], {ids[r]: counts[r] for r in rows}
