"""Broken stages of the solver, and which claim catches each.

It may import `checking` and what that may import. It renders nothing.
"""
