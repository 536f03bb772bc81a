"""Mutants that nobody chose: cosmic-ray changes the source, and the claims alone are the test.

    python -m tests.mutation [--sample N] [--seed S] [--jobs N] [--only PATTERN]... [--record FILE]

A mutant is killed if a case of a default `paper` is violated, crashes or does not end. A survivor
must be listed in `harmless.toml`, with the reason why it changes no guarantee. The exit code is 1
if fewer than 95% of the others are killed.
"""
