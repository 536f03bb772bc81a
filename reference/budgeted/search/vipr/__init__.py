"""Restates a certificate in VIPR, the proof format of exact MILP solvers (docs/vipr.md).

It reads an instance and a parsed certificate, and nothing of the search. It may import `model` and
the layers below that.
"""
