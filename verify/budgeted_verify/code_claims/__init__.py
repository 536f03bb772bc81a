"""Claims about the code that ships: its fast paths, fallbacks, thresholds and stopped runs.

Each holds a path against its plain twin or against exhaustive search. A small case takes the path
of a large one because a threshold is moved from outside, so these claims also run on users' files.

It may import `statements` and what that may import.
"""
