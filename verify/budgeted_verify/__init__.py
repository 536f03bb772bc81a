"""Checks of the paper, of certificates, and of other people's solvers."""
