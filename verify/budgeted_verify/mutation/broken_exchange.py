"""Mutants of the exchange sets, and of the matroids beneath them.

The paper's constants have slack: 4q−3 rounds of 2q−1 edges, or chains of q−1 elements, still give
exchange sets. So these mutants cut below that, where an instance can prove them wrong.
"""

import math

from budgeted_verify.mutation import broken_stages
from budgeted_verify.mutation.mutant import Mutant

MATCHING = (
    Mutant(
        "one-round",
        "ExSet-Matching runs one greedy round.",
        "scheme.matching_exchange:round_count",
        lambda _, q, thickness: 1,
        "exchange-matching exchange-true-q replacements representative-set",
    ),
    Mutant(
        "few-rounds",
        "ExSet-Matching runs 2q−2 rounds.",
        "scheme.matching_exchange:round_count",
        lambda _, q, thickness: max(1, 2 * q - 2),
        "exchange-matching exchange-true-q",
    ),
    Mutant(
        "endless-rounds",
        "ExSet-Matching runs until the class is used up.",
        "scheme.matching_exchange:round_count",
        lambda _, q, thickness: math.inf,
        "exchange-matching",
    ),
    Mutant(
        "small-rounds",
        "A round takes at most 2q−2 edges.",
        "scheme.matching_exchange:round_size",
        lambda _, q: max(1, 2 * q - 2),
        "exchange-matching exchange-true-q",
    ),
    Mutant(
        "dearest-first",
        "GreedyMatching takes the dearest edge first.",
        "scheme.matching_exchange:greedy_matching",
        lambda real, graph, edges, limit: real(graph, list(edges)[::-1], limit),
        "greedy-matching exchange-matching",
    ),
    Mutant(
        "parallel-edges-kept",
        "Parallel edges are not merged, and the rounds stay at 6q.",
        "scheme.matching_exchange:exset_matching",
        broken_stages.unmerged,
        "exchange-matching exchange-true-q replacements",
    ),
)

MATROIDS = (
    Mutant(
        "chain-depth-1",
        "ExtendChain stops at branches of one element.",
        "scheme.matroid_exchange:longest_chain",
        lambda _, q: 1,
        "exchange-intersection chains exchange-true-q replacements",
    ),
    Mutant(
        "chain-too-short",
        "ExtendChain stops at branches of q−2 elements.",
        "scheme.matroid_exchange:longest_chain",
        lambda _, q: q - 2,
        "exchange-intersection chains",
    ),
    Mutant(
        "wrong-universe",
        "ExtendChain takes its universe from the second matroid.",
        "scheme.matroid_exchange:extend_chain",
        lambda real, first, second, *rest: real(second, second, *rest),
        "exchange-intersection shifts chains",
    ),
    Mutant(
        "wrong-basis",
        "ExtendChain takes its bases from the first matroid.",
        "scheme.matroid_exchange:extend_chain",
        lambda real, first, second, *rest: real(first, first, *rest),
        "exchange-intersection shifts",
    ),
    Mutant(
        "basis-too-small",
        "The minimum basis is cut to q−1 elements.",
        "scheme.matroid_exchange:minimum_basis",
        lambda real, matroid, members, q: real(matroid, members, q - 1),
        "exchange-one-matroid basis-exchange",
    ),
    Mutant(
        "basis-ignores-matroid",
        "The q cheapest elements stand in for the minimum basis.",
        "scheme.matroid_exchange:minimum_basis",
        lambda real, matroid, members, q: real(None, members, q),
        "exchange-one-matroid basis-exchange",
    ),
    Mutant(
        "basis-in-input-order",
        "Greedy bases ignore the costs.",
        "constraints.matroid:Matroid.basis",
        lambda real, matroid, order, *rest: real(matroid, sorted(order), *rest),
        "minimum-basis basis-exchange",
    ),
    Mutant(
        "circuit-cut-short",
        "The circuit that an oracle's queries find loses an element.",
        "constraints.matroid:QueriedSet.circuit",
        lambda real, grown, element: real(grown, element)[1:],
        "circuit-exchange",
    ),
    Mutant(
        "bases-not-closed",
        "A matroid given by its bases calls every pair dependent.",
        "constraints.bases:Bases.is_independent",
        lambda real, matroid, elements: len(elements) != 2 and real(matroid, elements),
        "matroid-axioms",
    ),
    Mutant(
        "thinning-as-deletion",
        "Thinning a matroid by F only deletes F.",
        "constraints.matroid:Matroid.thin",
        broken_stages.deleting,
        "matroid-operations residual-instance",
    ),
)
