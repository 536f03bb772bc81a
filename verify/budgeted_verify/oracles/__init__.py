"""Optima by the plainest means, in integers, with no code from the solver."""
