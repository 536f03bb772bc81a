"""Numbering a table's labels in order of appearance."""

from collections import defaultdict
from itertools import count

_MANY = 400_000
"""From this many labels on, a dictionary misses the cache so often that sorting is quicker."""
_LONGEST = 64
_MIXER = 0x9E3779B97F4A7C15


def numbered(labels: list[str]) -> tuple[list[int], list[str]]:
    """Each label's number, and the distinct labels."""
    if len(labels) >= _MANY and (found := by_sorting(labels)):
        return found
    number: defaultdict[str, int] = defaultdict(count().__next__)
    return list(map(number.__getitem__, labels)), list(number)


def by_sorting(labels: list[str]) -> tuple[list[int], list[str]] | None:
    """`numbered` by sorting hashes, or None if a label is long or two hashes collide."""
    import numpy as np

    joined = "\n".join(labels)
    encoded = labels if joined.isascii() else [s.encode(errors="surrogatepass") for s in labels]
    width = max(map(len, encoded))
    if width > _LONGEST or "\0" in joined:  # NumPy pads with zero bytes
        return None
    words = np.array(encoded, f"S{(width + 7) // 8 * 8}").view(np.uint64).reshape(len(labels), -1)
    keys = np.zeros(len(labels), np.uint64)
    for word in words.T:
        for _ in range(2):
            keys = (keys ^ (keys >> np.uint64(29)) ^ word) * np.uint64(_MIXER)
    # With its position in the low bits, each run of equal hashes starts at its first label.
    bits = len(labels).bit_length()
    positions = np.arange(len(labels))
    ordered = np.sort(keys.view(np.int64) >> bits << bits | positions)
    order, hashes = ordered & ((1 << bits) - 1), ordered >> bits
    starts = np.concatenate(([True], hashes[1:] != hashes[:-1]))
    first = np.empty_like(order)
    first[order] = order[starts][np.cumsum(starts) - 1]
    if not np.array_equal(words[first], words):
        return None
    is_first = first == positions
    distinct = [labels[i] for i in np.flatnonzero(is_first).tolist()]
    return (np.cumsum(is_first) - 1)[first].tolist(), distinct
