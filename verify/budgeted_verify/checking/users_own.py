"""The checks on a user's own instance, and on sets that the user's own code has built."""

from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction

from budgeted import InputError, Instance, to_document
from budgeted.errors import quoted
from budgeted.model.exact import Number, number_text, to_count, to_fraction
from budgeted.model.instance import as_text, require_distinct
from budgeted_verify.checking.catalogue import claim_named
from budgeted_verify.generators.random_instances import document_of
from budgeted_verify.harness.claim import Verdict, decide
from budgeted_verify.harness.examined import ClaimCase, ExaminedInstance, require
from budgeted_verify.statements import exchange_sets, matroid_lemmas, representatives

SECONDS = 10.0
"""Enough to list every subset of 15 elements, and short enough to wait for."""
EPSILON = Fraction(1, 10)


def check(
    claim: str,
    instance: Instance,
    *,
    epsilon: Number = EPSILON,
    q: int | None = None,
    time_limit: Number = SECONDS,
) -> Verdict:
    """Check one of CLAIM_IDS on this instance. `epsilon` is also the gap of the claims about one.

    `q` bounds |Δ| in the claims about exchange sets; by default it is the q that the EPTAS uses.
    """
    statement, case = claim_named(claim), _case(instance, epsilon, q)
    case.reduced()  # every claim refuses alike
    seconds = read_seconds(time_limit)
    return statement.decide(statement.examine(case, seconds), seconds)


def check_exchange_set(
    instance: Instance,
    profit_class: Iterable[Hashable],
    candidate: Iterable[Hashable],
    q: int,
    *,
    time_limit: Number = SECONDS,
) -> Verdict:
    """Whether `candidate` is an exchange set of `profit_class` (Definition 8), over every Δ."""
    examined, most = _examined(instance, EPSILON, q, time_limit), read_q(q)
    members, kept = (
        _positions(examined, instance, profit_class),
        _positions(examined, instance, candidate),
    )
    return decide(
        lambda _: exchange_sets.is_exchange_set(examined, members, kept, most),
        examined,
        read_seconds(time_limit),
    )


def check_representative_set(
    instance: Instance,
    candidate: Iterable[Hashable],
    epsilon: Number,
    *,
    strict: bool = False,
    q: int | None = None,
    time_limit: Number = SECONDS,
) -> Verdict:
    """Whether `candidate` is a representative set (Definition 4), or a strict one (Definition 6).

    A strict one must serve every feasible set of at most `q` elements, by default q(ε).
    """
    if q is not None and not strict:
        raise InputError("q applies only to strict representative sets; drop it, or set strict")
    examined = _examined(instance, epsilon, q, time_limit)
    pool = _positions(examined, instance, candidate)

    def holds(_: ExaminedInstance) -> bool:
        if not strict:
            return representatives.is_representative(examined, pool, 1 - 4 * examined.epsilon)
        most = examined.case.q or examined.q_up_to(len(examined.usable))
        return representatives.is_strict(examined, pool, most)

    return decide(holds, examined, read_seconds(time_limit))


def check_replacement(
    instance: Instance,
    chosen: Iterable[Hashable],
    candidate: Iterable[Hashable],
    epsilon: Number,
    *,
    time_limit: Number = SECONDS,
) -> Verdict:
    """Whether `candidate` (Z) is a replacement of the feasible set `chosen` (S): Definition 5."""
    examined = _examined(instance, epsilon, None, time_limit)
    old, new = _positions(examined, instance, chosen), _positions(examined, instance, candidate)
    if not examined.model.is_feasible(old):
        raise InputError("the chosen set is not feasible; only a feasible set has replacements")

    def holds(_: ExaminedInstance) -> bool:
        replaced = examined.profitable.intersection(old)
        union = sorted(set(old).difference(replaced).union(new))
        enough = examined.profit(union) >= (1 - examined.epsilon) * examined.profit(old)
        for condition, fault in (
            (examined.model.is_feasible(union), "(S ∖ H) ∪ Z is not feasible"),
            (examined.cost(new) <= examined.cost(replaced), "Z costs more than S ∩ H"),
            (enough, "(S ∖ H) ∪ Z has less than (1−ε)·p(S)"),
            (len(new) <= len(replaced), "Z has more elements than S ∩ H"),
            (examined.q_up_to(len(union)) == len(union), "(S ∖ H) ∪ Z has over q(ε) elements"),
        ):
            require(condition, fault, S=old, Z=new)
        return set(new) != replaced

    return decide(holds, examined, read_seconds(time_limit))


def check_matroid(
    is_independent: Callable[[frozenset[Hashable]], object],
    elements: Iterable[Hashable],
    *,
    time_limit: Number = SECONDS,
) -> Verdict:
    """Whether a function obeys the matroid axioms on every subset of `elements`.

    A matroid on fewer than two elements is not exercised. The default limit allows 15 elements.
    """
    ids, seconds = list(elements), read_seconds(time_limit)
    require_distinct(ids, lambda i: f"element {i + 1}")
    document = document_of([], {"type": "matroids", "matroids": []}, 0)
    document["elements"] = [{"id": name, "profit": 1, "cost": 0} for name in as_text(ids)]

    def holds(examined: ExaminedInstance) -> bool:
        matroid_lemmas.require_axioms(
            examined, lambda s: is_independent(frozenset(ids[e] for e in s))
        )
        return len(ids) > 1

    return decide(holds, ExaminedInstance(ClaimCase(document, EPSILON), seconds), seconds)


def read_epsilon(given: Number) -> Fraction:
    epsilon = to_fraction(given, "epsilon")
    if not 0 < epsilon < Fraction(1, 2):
        raise InputError(f"epsilon is {number_text(epsilon)}; give a value above 0 and below 0.5")
    return epsilon


def read_q(given: int) -> int:
    if (q := to_count(given, "q")) < 1:
        raise InputError("q is 0; give 1 or more")
    return q


def read_seconds(given: Number) -> float:
    seconds = 10**9 if given == float("inf") else to_fraction(given, "the time limit")
    if seconds <= 0:
        raise InputError(f"the time limit is {number_text(seconds)}; give more than 0 seconds")
    return float(min(seconds, 10**9))


def _examined(
    instance: Instance, epsilon: Number, q: int | None, time_limit: Number
) -> ExaminedInstance:
    return ExaminedInstance(_case(instance, epsilon, q).reduced(), read_seconds(time_limit))


def _case(instance: Instance, epsilon: Number, q: int | None) -> ClaimCase:
    if not isinstance(instance, Instance):
        raise InputError(
            f"a check takes an Instance, not {type(instance).__name__}; see budgeted.read and "
            "budgeted.from_document"
        )
    return ClaimCase(to_document(instance), read_epsilon(epsilon), None if q is None else read_q(q))


def _positions(
    examined: ExaminedInstance, instance: Instance, ids: Iterable[Hashable]
) -> list[int]:
    """Elements that a reduction has decided, such as required ones, are left out."""
    name_of = dict(zip(instance.ids, instance.names, strict=True))
    try:
        return sorted(examined.positions({name_of[id_] for id_ in ids} & {*examined.model.ids}))
    except KeyError as error:
        raise InputError(f"the instance has no element {quoted(error.args[0])}") from None
