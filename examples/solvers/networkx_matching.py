"""networkx's maximum-weight matching. It is exact on integers of any size.

budgeted-verify solver --command 'python networkx_matching.py' --persistent --no-budget --integers
"""

import json
import sys

import networkx


def solve(instance):
    graph = networkx.Graph()
    # Lightest first, so that the heaviest of any parallel edges stays.
    for element in sorted(instance["elements"], key=lambda element: element["profit"]):
        u, v = instance["constraint"]["edges"][element["id"]]
        graph.add_edge(u, v, weight=element["profit"], id=element["id"])
    return [graph.edges[pair]["id"] for pair in networkx.max_weight_matching(graph)]


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps({"selected": solve(json.loads(line))}), flush=True)
