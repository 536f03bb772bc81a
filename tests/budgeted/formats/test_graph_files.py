"""GML and GraphML in the dialects of their writers, and in networkx's order of edges."""

import random
from fractions import Fraction

import networkx as nx
import pytest

from budgeted import InputError
from tests.reading import constraint, edges, read

YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml">
<key for="node" id="d1" yfiles.type="nodegraphics"/>
<key for="edge" id="d2" yfiles.type="edgegraphics"/>
<key for="graphml" id="d4" yfiles.type="resources"/>
<key for="node" id="d5" attr.name="capacity" attr.type="int"><default xml:space="preserve"/></key>
<key for="edge" id="d3" attr.name="cost" attr.type="double"><default>2</default></key>
<graph edgedefault="directed">
<node id="g" yfiles.foldertype="group"><graph><node id="g::a"><data key="d5"/></node></graph></node>
<node id="b"><data key="d1"><y:ShapeNode><y:NodeLabel>B</y:NodeLabel></y:ShapeNode></data></node>
<edge id="e0" source="g::a" target="b"><data key="d3"/><data key="d2"><y:PolyLineEdge>
<y:EdgeLabel>7<y:LabelModel/>
</y:EdgeLabel></y:PolyLineEdge></data></edge>
</graph><data key="d4"><y:Resources/></data></graphml>"""


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_edges_come_in_the_order_of_networkx(tmp_path, directed, seed):
    rng = random.Random(seed)
    nodes = rng.sample(range(6), 6)
    pairs = [(rng.randrange(6), rng.randrange(6)) for _ in range(20)]
    graph = (nx.MultiDiGraph if directed else nx.MultiGraph)()
    graph.add_nodes_from(nodes)
    graph.add_edges_from((u, v, {"profit": i}) for i, (u, v) in enumerate(pairs))
    expected = [(str(u), str(v), profit, 0) for u, v, profit in graph.edges(data="profit")]
    gml = [f"node [ id {v} ]" for v in nodes]
    gml += [f"edge [ source {u} target {v} profit {i} ]" for i, (u, v) in enumerate(pairs)]
    xml = [
        f'<edge source="{u}" target="{v}"><data key="profit">{i}</data></edge>'
        for i, (u, v) in enumerate(pairs)
    ]
    xml += [f'<node id="{v}"/>' for v in nodes]
    kind = "directed" if directed else "undirected"
    for text in (
        f"graph [ directed {directed:d} {' '.join(gml)} ]",
        f'<graphml><graph edgedefault="{kind}">{"".join(xml)}</graph></graphml>',
    ):
        assert edges(read(tmp_path, text, budget=None)) == expected


@pytest.mark.parametrize(
    ("word", "value"),
    [
        ("2e-05", "0.00002"),
        ("1E+3", 1000),
        ("+.5", "0.5"),
        ('"2.5"', "2.5"),
        ("0.10000000000000001", "0.1"),
        ("9007199254740993", 2**53 + 1),
        ("1e-400", "1e-400"),
    ],
)
def test_a_gml_number(tmp_path, word, value):
    text = f"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 profit 1 cost {word} ] ]"
    assert edges(read(tmp_path, text))[0][3] == Fraction(value)


def test_gml_with_drawings_comments_entities_and_missing_values(tmp_path):
    text = """Creator "yFiles" # [ a comment
    graph [ node [ id "a" label "R&amp;D [1] #2" capacity NaN graphics [ x 1.0 Line [ y -Inf ] ] ]
    node [ id 7 label "Zo&#235;
        B" capacity 2.0 ]
    edge [ id 5 source "a" target "7" value 3.0 directed 1 unit_cost 4 graphics [ value 9 ] ] ]"""
    instance = read(tmp_path, text, "a.gml", cost="unit_cost")
    assert (instance.ids, edges(instance)) == (["5"], [("R&D [1] #2", "Zoë B", 3, 4)])
    assert constraint(instance)["capacities"] == {"Zoë B": 2}


@pytest.mark.parametrize("domain", ["", 'for="all"'])
def test_graphml_defaults_unnamed_keys_and_mixed_directions(tmp_path, domain):
    keys = {"cost": 4, "capacity": 2, "budget": 9}
    text = "".join(f'<key id="{k}" {domain}><default>{v}</default></key>' for k, v in keys.items())
    text = f"""<g:graphml xmlns:g="x">{text}<key id="profit" for="edge" attr.type="double"/>
    <g:graph edgedefault="undirected">
    <edge id="e" source="a" target="b" directed="true"><data key="profit"> 1e1 </data></edge>
    <edge id="e" source="a" target="b"><data key="profit">9007199254740993</data></edge>
    </g:graph></g:graphml>"""
    instance = read(tmp_path, text, "a.graphml", budget=None)
    assert instance.profits == {"a--b": 10, "a--b#2": 2**53 + 1}
    assert (set(instance.costs.values()), instance.budget) == ({4}, 9)
    assert constraint(instance)["capacities"] == {"a": 2, "b": 2}


def test_yed_groups_labels_and_empty_values(tmp_path):
    instance = read(tmp_path, YED, profit="label", perfect=True)
    assert edges(instance) == [("g::a", "b", 7, 2)]
    assert len(instance.problem.constraint.graph.vertices) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ('<graphml><graph><edge source="a"/></graph></graphml>', "without its target"),
        ('<?xml version="1.0"?><gexf/>', '"gexf" and not GraphML'),
        ("graph [ node [ id 1 ] node [ id 1 ] ]", 'two nodes have the id "1"'),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", 'edge 1: the target is "2"'),
        ("graph [ node [ id 1 ] edge [ source 1 target 1 value 1 cost 2 cost 3 ] ]", '"2; 3"'),
        ("graph [ ] graph [ ]", "--pick"),
    ],
)
def test_a_fault_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
