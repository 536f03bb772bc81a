"""Checks a VIPR proof (docs/vipr.md): its model against the instance here, the rest by viprchk.

It may import `checker`, and nothing of the solver.
"""
