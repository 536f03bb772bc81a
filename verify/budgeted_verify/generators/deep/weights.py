"""Profits for the edges of any graph. Each function keeps to the largest number, `top`."""

import math
from random import Random

from budgeted_verify.generators.deep import magnitudes
from budgeted_verify.generators.deep.layouts import Links


def _vertices(links: Links) -> list[int]:
    return sorted({v for link in links for v in link})


def uniform(rng: Random, links: Links, top: int) -> list[int]:
    most = min(top, rng.choice((10, 30, 100, 1000, 1000, 10**4, 10**6)))
    return [rng.randint(1, most) for _ in links]


def few(rng: Random, links: Links, top: int) -> list[int]:
    """One to five distinct weights, so that nearly every choice is a tie."""
    most = min(top, rng.choice((2, 3, 5, 10, 1000)))
    values = rng.sample(range(1, most + 1), min(most, rng.choice((1, 2, 2, 3, 3, 5))))
    return rng.choices(values, k=len(links))


def narrow(rng: Random, links: Links, top: int) -> list[int]:
    """All about equal: the most edges win, and long augmenting paths find them."""
    most = min(top, rng.choice((20, 100, 1000, 10**5)))
    least = max(1, most - rng.choice((3, 10, most // 10, most // 2)))
    return [rng.randint(least, most) for _ in links]


def vertex_sums(rng: Random, links: Links, top: int) -> list[int]:
    """A worth for each end, and a little noise. A vertex's heaviest edges are then no guide."""
    most = max(1, min(top // 3, rng.choice((10, 100, 1000, 10**5))))
    worth = {v: rng.randint(0, most) for v in _vertices(links)}
    noise = min(most, rng.choice((1, 3, 10, 100)))
    return [worth[u] + worth[v] + rng.randint(1, noise) for u, v in links]


def vertex_products(rng: Random, links: Links, top: int) -> list[int]:
    """Machol and Wien's i·j, on which the Hungarian method takes the most steps."""
    vertices = _vertices(links)
    most = max(1, min(math.isqrt(top), rng.choice((len(vertices) // 2, 1000))))
    worth = {v: 1 + i * most // len(vertices) for i, v in enumerate(vertices)}
    sign, base = rng.choice(((1, 0), (-1, most * most + 1)))
    return [base + sign * worth[u] * worth[v] for u, v in links]


def signed(rng: Random, links: Links, top: int) -> list[int]:
    """Zeros and losses, which a solver may mistake for missing edges or take all the same."""
    most = magnitudes.ordinary(rng, top)
    signs = rng.choice(((1, 1, 1, 0), (1, 0, 0), (1, 1, -1), (1, 0, -1), (1, -1, -1, -1)))
    return [rng.choice(signs) * rng.randint(1, most) for _ in links]


def spread(rng: Random, links: Links, top: int) -> list[int]:
    """Every order of magnitude, so that the light edges vanish beside the heavy ones."""
    most = magnitudes.large(rng, top)
    return [magnitudes.between(rng, 1, most) for _ in links]


def outliers(rng: Random, links: Links, top: int) -> list[int]:
    """Small weights and a few huge ones, which set any relative tolerance or common scale."""
    weights, huge = uniform(rng, links, min(top, 1000)), magnitudes.unit_of_ties(rng, 2, top)
    for e in rng.sample(range(len(links)), min(len(links), rng.randint(1, 3))):
        weights[e] += huge
    return weights


def blocked(rng: Random, links: Links, top: int) -> list[int]:
    """Many pairs are barred by one large penalty, as users do with a matrix."""
    penalty, share = min(top, rng.choice((10**4, 10**6, 10**6, 10**9))), rng.randint(3, 9) / 10
    light = uniform(rng, links, max(1, min(penalty // 2, 1000)))
    return [1 if rng.random() < share else penalty + 1 - weight for weight in light]


def large(rng: Random, links: Links, top: int) -> list[int]:
    most = magnitudes.large(rng, top)
    return [rng.randint(1, most) for _ in links]


def word_values(rng: Random, links: Links, top: int) -> list[int]:
    return magnitudes.word_values(rng, len(links), top)


def word_sums(rng: Random, links: Links, top: int) -> list[int]:
    return magnitudes.word_sums(rng, len(links), len(_vertices(links)) // 2, top)


def near_ties(rng: Random, links: Links, top: int) -> list[int]:
    """Small multiples of a huge unit, told apart only by their last digits."""
    multiples = rng.choice((1, 2, 3, 9))
    unit = magnitudes.unit_of_ties(rng, multiples, top)
    noise = min(unit, rng.choice((1, 3, 30, 1000)))
    return [rng.randint(1, multiples) * unit + rng.randint(0, noise) for _ in links]
