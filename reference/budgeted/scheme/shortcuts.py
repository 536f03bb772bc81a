"""A released import path. The code is in `speedups.shortcuts`."""

from budgeted.scheme.speedups.shortcuts import Polisher, rounded_knapsack_bound

__all__ = ["Polisher", "rounded_knapsack_bound"]
