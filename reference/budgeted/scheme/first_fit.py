"""A released import path. The code is in `speedups.first_fit`."""

from budgeted.scheme.speedups.first_fit import first_fit_rounds

__all__ = ["first_fit_rounds"]
