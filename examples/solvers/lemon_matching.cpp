// LEMON's maximum-weight matching (Debian: liblemon-dev). Its duals are four times the weights,
// and must fit 64 bits.
//
//   g++ -O2 -o lemon_matching lemon_matching.cpp -llemon
//   budgeted-verify solver --command ./lemon_matching --input dimacs --answer indices --deep
//       --max-sum 1e18
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <iostream>
#include <string>

using Graph = lemon::SmartGraph;
using Weights = Graph::EdgeMap<long long>;

int main() {
    std::string word;
    int vertices, edges, u, v;
    long long weight;
    while (std::cin >> word >> word >> vertices >> edges) {  // the loop allows --persistent
        Graph graph;
        Weights weights(graph);
        while (vertices--) graph.addNode();
        while (edges-- && std::cin >> word >> u >> v >> weight)
            weights[graph.addEdge(graph.nodeFromId(u - 1), graph.nodeFromId(v - 1))] = weight;
        lemon::MaxWeightedMatching<Graph, Weights> matching(graph, weights);
        matching.run();
        for (Graph::EdgeIt edge(graph); edge != lemon::INVALID; ++edge)
            if (matching.matching(edge)) std::cout << graph.id(edge) << ' ';
        std::cout << std::endl;
    }
}
