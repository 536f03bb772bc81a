"""The deep suite: large, dense and structured instances, aimed at how real solvers fail.

`schedule` says which family and size a case has, `families` lists them, and `building` makes the
instance. The other modules hold the families' parts. A case depends only on the seed, its number
and the domain. Nothing here calls a solver or imports `audit`.
"""

from budgeted_verify.generators.deep.building import DeepCase, deep_case
from budgeted_verify.generators.deep.schedule import DEEP_COUNT, Outline, outline

__all__ = ["DEEP_COUNT", "DeepCase", "Outline", "deep_case", "outline"]
