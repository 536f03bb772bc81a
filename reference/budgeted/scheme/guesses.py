"""The sets F that Algorithm 2 tries."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from budgeted.model.problem import Problem
from budgeted.runtime.stopping import checkpoint
from budgeted.scheme.released import released_names

Guess: TypeAlias = tuple[int, ...]


@dataclass
class GuessCounts:
    visited: int = 0
    """Sets F that were extended."""
    skipped: int = 0
    """Families of sets that one bound ruled out. The literal mode skips none."""


def every_guess(problem: Problem, pool: Sequence[int], largest: int) -> Iterator[Guess]:
    """Every solution of at most `largest` elements of the pool, the empty one first."""
    stack: list[tuple[Guess, int]] = [((), 0)]
    yield ()
    while stack:
        checkpoint()
        guess, position = stack.pop()
        if position < len(pool) and len(guess) < largest:
            stack.append((guess, position + 1))
            if problem.is_solution(larger := (*guess, pool[position])):
                yield larger
                stack.append((larger, position + 1))


__getattr__ = released_names(__name__)
