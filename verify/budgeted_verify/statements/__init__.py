"""The paper's statements as checks, and nothing else: one file for each part of the paper.

It may import `harness`, `generators` and `oracles`, and the solver that it examines.
"""
