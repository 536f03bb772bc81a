"""How large numbers are: ordinary ranges, and the edges of machine words."""

import math
from random import Random

WORD_BITS = (8, 15, 16, 24, 31, 31, 31, 32, 32, 53, 53, 53, 63, 63, 63, 64)
"""Where bytes, shorts, floats, ints, doubles and longs end. The common ones are drawn more."""


def between(rng: Random, least: int, most: int) -> int:
    """Each order of magnitude is about as likely as any other. It uses no floats."""
    bits = rng.randint(least.bit_length(), most.bit_length())
    return rng.randint(max(least, (1 << bits) >> 1), min(most, (1 << bits) - 1))


def ordinary(rng: Random, top: int) -> int:
    return min(top, rng.choice((10, 30, 100, 100, 1000, 1000, 10**4)))


def large(rng: Random, top: int) -> int:
    """From a hundred thousand up to `top`."""
    return between(rng, min(top, 10**5), top)


def word(rng: Random, reach: int) -> int:
    """A power of two at which some type overflows, up to `reach`; now and then `reach` itself."""
    return rng.choice([reach, *(1 << bits for bits in WORD_BITS if 1 << bits <= reach)])


def word_values(rng: Random, count: int, top: int) -> list[int]:
    """Values at the end of a word; or below it, so that only doubling or adding them overflows."""
    edge = min(top, word(rng, 2 * top))
    least, most = rng.choice(((edge // 2, edge - 1), (1, edge - 1), (1, edge // 2), (1, 2 * edge)))
    values = [rng.randint(max(1, least), max(1, min(most, top))) for _ in range(count)]
    if values and rng.random() < 0.4:  # a guard against overflow may be off by one
        values[rng.randrange(count)] = max(1, min(top, edge + rng.randint(-1, 1)))
    return values


def word_sums(rng: Random, count: int, summed: int, top: int) -> list[int]:
    """Values that fit a word, of which about `summed` add up to just more than it holds."""
    edge = word(rng, top * max(1, summed))
    mean = edge * rng.randint(80, 160) // (100 * max(1, summed))
    return [max(1, min(top, rng.randint(mean // 2, mean * 3 // 2))) for _ in range(count)]


def word_factors(rng: Random, count: int, top: int) -> list[int]:
    """Values whose products lie on both sides of the end of a word."""
    root = math.isqrt(word(rng, top * top))
    return [max(1, min(top, rng.randint(root // 2, 2 * root))) for _ in range(count)]


def unit_of_ties(rng: Random, multiples: int, top: int) -> int:
    """A unit so large that a tolerance, a float or a double loses a difference of 1 beside it."""
    wanted = rng.choice((10**6, 1 << 25, 10**9, 10**12, 10**12, 10**14, 1 << 54, 10**17, top))
    return max(1, min(wanted, top // (multiples + 1)))
