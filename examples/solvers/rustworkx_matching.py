"""rustworkx's maximum-weight matching, which takes no parallel edges.

budgeted-verify solver --command 'python rustworkx_matching.py' --persistent \
    --input dimacs --answer pairs --simple
"""

import sys

import rustworkx

for line in sys.stdin:  # p edge VERTICES EDGES e U V WEIGHT e U V WEIGHT ...
    vertices, _, *ends = (int(word) for word in line.split() if not word.isalpha())
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(vertices + 1))
    graph.add_edges_from(list(zip(ends[::3], ends[1::3], ends[2::3], strict=True)))
    print(sorted(rustworkx.max_weight_matching(graph, weight_fn=int)), flush=True)
