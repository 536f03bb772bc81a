"""Deliberately wrong stages. The ordinary claims must catch each, on their ordinary cases."""

import math
from dataclasses import replace
from itertools import islice

from budgeted.errors import InputError, quoted
from budgeted_verify.mutation import broken_exchange, broken_paths, broken_stages
from budgeted_verify.mutation.mutant import Mutant

_CLASSES = (
    Mutant(
        "top-class-dropped",
        "The most profitable class is lost.",
        "scheme.classes:profit_classes",
        broken_stages.without_class(min),
        "profit-classes representative-set guarantee eptas-matching eptas-intersection",
    ),
    Mutant(
        "too-few-classes",
        "The classes end at 2εα instead of εα.",
        "scheme.classes:class_count",
        lambda real, epsilon: real(2 * epsilon),
        "class-count profit-classes",
    ),
    Mutant(
        "float-classes",
        "Classes are found by floating-point logarithms.",
        "scheme.classes:class_index",
        lambda _, share, epsilon: math.floor(math.log(share, 1 - epsilon)) + 1,
        "profit-classes",
    ),
    Mutant(
        "float-q",
        "q(ε) is computed in floating point.",
        "scheme.parameters:capped_q",
        broken_stages.float_q,
        "q",
    ),
    Mutant(
        "q-halved",
        "RepSet builds its exchange sets for half of q.",
        "scheme.parameters:capped_q",
        lambda real, epsilon, cap: (real(epsilon, cap) + 1) // 2,
        "q exchange-true-q",
    ),
    Mutant(
        "size-bound-too-small",
        "ν is one less than it should be.",
        "scheme.parameters:size_bound",
        lambda real, problem: max(1, real(problem) - 1),
        "size-bound",
    ),
    Mutant(
        "exchange-set-lost",
        "R lacks the exchange set of its first class.",
        "scheme.speedups.default_mode:quick_rep_set",
        broken_stages.skipping_first_class,
        "replacements representative-set guarantee",
    ),
)

_ENUMERATION = (
    Mutant(
        "residual-forgets-thinning",
        "The residual instance keeps the whole constraint.",
        "scheme.eptas:residual",
        broken_stages.unthinned,
        "residual-instance residual-solutions",
    ),
    Mutant(
        "residual-forgets-cost",
        "The residual instance keeps the whole budget.",
        "scheme.eptas:residual",
        lambda real, problem, *rest: replace(real(problem, *rest), budget=problem.budget),
        "residual-instance residual-solutions",
    ),
    Mutant(
        "few-small-elements",
        "E(α) ends at εα/2 instead of 2εα.",
        "scheme.eptas:small_elements",
        lambda real, problem, epsilon, alpha: real(problem, epsilon / 4, alpha),
        "residual-instance",
    ),
    Mutant(
        "no-extension",
        "A guess F is not extended.",
        "scheme.eptas:extended",
        lambda _, problem, small, guess, *rest: list(guess),
        "residual-solutions",
    ),
    Mutant(
        "single-guesses",
        "The literal mode guesses at most one element.",
        "scheme.eptas:largest_guess",
        lambda _, epsilon: 1,
        "full-enumeration",
    ),
    Mutant(
        "enumeration-cut-short",
        "The literal mode stops after ten sets F.",
        "scheme.guesses:every_guess",
        lambda real, *arguments: islice(real(*arguments), 10),
        "full-enumeration",
    ),
    Mutant(
        "first-guess-only",
        "The pruned search ends after its first guess.",
        "scheme.speedups.pruning:Pruning.guesses",
        lambda real, *arguments: islice(real(*arguments), 1),
        "guarantee pruning ptas fpt",
    ),
    Mutant(
        "greedy-pruning",
        "Pruning gives away 20εα instead of 2εα.",
        "scheme.speedups.default_mode:slack",
        lambda real, epsilon, alpha: real(10 * epsilon, alpha),
        "pruning guarantee",
    ),
    Mutant(
        "gap-as-epsilon",
        "--gap G runs the EPTAS at ε = G instead of G/8.",
        "scheme.methods:run_eptas",
        lambda real, problem, epsilon, *rest: real(problem, 8 * epsilon, *rest),
        "eptas-matching eptas-intersection",
    ),
)

_LAGRANGIAN_AND_MILP = (
    Mutant(
        "greedy-oracle",
        "A greedy set stands in for the heaviest one.",
        "constraints.heaviest.oracle:heaviest",
        broken_stages.greedy_set,
        "lagrangian-bound",
    ),
    Mutant(
        "swaps-out-of-order",
        "The swaps are sorted instead of following the cycle.",
        "lagrangian.patching:make_adjacent",
        broken_stages.unpaired,
        "adjacency patching",
    ),
    Mutant(
        "no-gasoline-rotation",
        "The swaps start wherever the cycle happens to.",
        "lagrangian.gasoline:gasoline_start",
        lambda _, gains: 0,
        "gasoline patching",
    ),
    Mutant(
        "no-patching",
        "The Lagrangian step returns X as it is.",
        "lagrangian.gasoline:gasoline",
        lambda _, problem, adjacent, weight: adjacent.within,
        "patching",
    ),
    Mutant(
        "alpha-without-best-element",
        "α comes from the Lagrangian step alone.",
        "lagrangian.step:two_approximation",
        broken_stages.step_alone,
        "alpha",
    ),
    Mutant(
        "milp-budget-strict",
        "The MILP's budget row is one unit too tight.",
        "milp.formulations:formulate",
        lambda real, problem: real(replace(problem, budget=max(0, problem.budget - 1))),
        "milp",
    ),
)

_B_MATCHING = (
    Mutant(
        "one-parallel-edge",
        "A b-matching's bundle of parallel edges is merged into one.",
        "scheme.matching_exchange:merge_parallel",
        lambda real, matching, edges, q: real(broken_stages.plain(matching), edges, q),
        "exchange-b-matching",
    ),
    Mutant(
        "thinning-closes-vertices",
        "Thinning a b-matching leaves no capacity at the ends of F.",
        "constraints.matching:Matching.thin",
        broken_stages.closing_thin,
        "residual-instance",
    ),
    Mutant(
        "oracle-ignores-capacities",
        "The heaviest b-matching is a plain matching.",
        "constraints.heaviest.oracle:heaviest",
        lambda real, constraint, weight: real(broken_stages.plain(constraint), weight),
        "lagrangian-bound",
    ),
    Mutant(
        "size-bound-ignores-capacities",
        "ν bounds only plain matchings.",
        "scheme.parameters:size_bound",
        lambda real, problem: real(
            replace(problem, constraint=broken_stages.plain(problem.constraint))
        ),
        "size-bound",
    ),
)

_MANY_MATROIDS = (
    Mutant(
        "tuples-too-short",
        "With three or more matroids, each Jᵢ stops at q−2 elements.",
        "scheme.matroid_exchange:longest_blocker",
        lambda _, q: q - 2,
        "exchange-many-matroids fpt-kernel",
    ),
    Mutant(
        "first-matroid-ignored",
        "With three or more matroids, the branches ignore the first.",
        "scheme.matroid_exchange:extend_tuples",
        lambda real, matroids, *rest: real(matroids[1:], *rest),
        "exchange-many-matroids",
    ),
    Mutant(
        "kernel-drops-small-profits",
        "The kernel's classes end at ε·p_max instead of ε·p_max/k.",
        "scheme.fpt:kernel",
        broken_stages.kernel_without_dust,
        "fpt-kernel",
    ),
    Mutant(
        "fpt-ignores-size",
        "fpt searches among solutions of any size.",
        "scheme.fpt:fpt",
        lambda real, problem, gap, max_size, *rest: real(problem, gap, None, *rest),
        "fpt",
    ),
)

MUTANTS = {
    mutant.id: mutant
    for group in (
        broken_exchange.MATCHING,
        broken_exchange.MATROIDS,
        _CLASSES,
        _ENUMERATION,
        _LAGRANGIAN_AND_MILP,
        _B_MATCHING,
        _MANY_MATROIDS,
        broken_paths.MUTANTS,
    )
    for mutant in group
}


def mutant_named(name: str) -> Mutant:
    if name not in MUTANTS:
        raise InputError(f"the mutant is {quoted(name)}; give one of {', '.join(MUTANTS)}")
    return MUTANTS[name]
