"""The LP: HiGHS proposes multipliers, and integers turn them into bounds.

A bound is computed here and acted on elsewhere. It may import `model`, `constraints` and
`runtime`.
"""
