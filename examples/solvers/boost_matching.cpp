// The Boost Graph Library's maximum-weight matching (Debian: libboost-graph-dev).
//
//   g++ -O2 -o boost_matching boost_matching.cpp
//   budgeted-verify solver --command ./boost_matching --input dimacs --answer pairs --deep
//       --simple --positive --max-sum 1e18
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/maximum_weighted_matching.hpp>
#include <iostream>
#include <string>
#include <vector>

using Weight = boost::property<boost::edge_weight_t, long long>;
using Graph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Weight>;

int main() {
    std::string word;
    std::size_t vertices, edges, u, v;
    long long weight;
    while (std::cin >> word >> word >> vertices >> edges) {  // the loop allows --persistent
        Graph graph(vertices);
        while (edges-- && std::cin >> word >> u >> v >> weight)
            boost::add_edge(u - 1, v - 1, Weight(weight), graph);
        std::vector<Graph::vertex_descriptor> mate(vertices);
        if (vertices) boost::maximum_weighted_matching(graph, mate.data());
        for (u = 0; u < vertices; u++)
            if (mate[u] != Graph::null_vertex() && u < mate[u])
                std::cout << u + 1 << ' ' << mate[u] + 1 << ' ';
        std::cout << std::endl;
    }
}
