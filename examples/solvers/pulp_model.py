"""Budgeted matching as anyone would write it with PuLP and HiGHS, with default options.

The model is correct. Its answers are not always, because HiGHS works within tolerances.
As a program: python pulp_model.py INSTANCE.json
"""

import json
import sys
from collections import defaultdict

import pulp


def solve(instance):
    elements = instance["elements"]
    if not elements:
        return []
    model = pulp.LpProblem("budgeted_matching", pulp.LpMaximize)
    x = [model.add_variable(f"x{i}", 0, 1, "Integer") for i in range(len(elements))]
    pairs = list(zip(elements, x, strict=True))
    model += pulp.lpSum(float(e["profit"]) * chosen for e, chosen in pairs)
    model += pulp.lpSum(float(e["cost"]) * chosen for e, chosen in pairs) <= float(
        instance["budget"]
    )
    at_vertex = defaultdict(list)
    for e, chosen in pairs:
        for vertex in instance["constraint"]["edges"][e["id"]]:
            at_vertex[vertex].append(chosen)
    for edges in at_vertex.values():
        model += pulp.lpSum(edges) <= 1
    model.solve(pulp.HiGHS(msg=False))
    return [e["id"] for e, chosen in pairs if (chosen.value() or 0) > 0.5]


if __name__ == "__main__":
    with open(sys.argv[1]) as file:
        print(json.dumps({"selected": solve(json.load(file))}))
