"""Take a graph from file to result with networkx: networkx_peer.py TASK GRAPH RESULT."""

import os
import sys
from collections.abc import Callable, Iterable, Mapping

import networkx as nx


def color(graph: nx.Graph) -> Mapping[int, float]:
    return nx.greedy_color(graph, strategy="largest_first")


def bfs(graph: nx.Graph) -> Mapping[int, float]:
    return nx.single_source_shortest_path_length(graph, next(iter(graph)))


def wcc(graph: nx.Graph) -> Mapping[int, float]:
    parts = enumerate(nx.connected_components(graph))
    return {vertex: label for label, part in parts for vertex in part}


def pagerank(graph: nx.Graph) -> Mapping[int, float]:
    # networkx multiplies its tolerance by the vertices. This is Sanguine's default.
    return nx.pagerank(graph, tol=1e-6 / len(graph), max_iter=1000, weight=None)


def load(graph: nx.Graph) -> Mapping[int, float]:
    return {graph.number_of_nodes(): graph.number_of_edges()}


TASKS: dict[str, Callable[[nx.Graph], Mapping[int, float]]] = {
    task.__name__: task for task in (color, bfs, wcc, pagerank, load)
}


def maxflow(path: str) -> Iterable[str]:
    """Take a DIMACS file to the flow on each arc."""
    graph = nx.DiGraph()
    terminals = {}
    with open(path, encoding="ascii") as file:
        for line in file:
            match line.split():
                case ["n", vertex, role]:
                    terminals[role] = int(vertex)
                case ["a", tail, head, capacity]:
                    graph.add_edge(int(tail), int(head), capacity=int(capacity))
    _value, flows = nx.maximum_flow(graph, terminals["s"], terminals["t"])
    return (f"{tail}\t{head}\t{flow}\n" for tail in flows for head, flow in flows[tail].items())


def main(task: str, graph_path: str, result_path: str) -> None:
    if task == "maxflow":
        lines = maxflow(graph_path)
    else:
        graph = nx.read_edgelist(graph_path, nodetype=int, data=False)
        lines = (f"{key}\t{value}\n" for key, value in TASKS[task](graph).items())
    with open(result_path, "w", encoding="ascii") as result:
        result.writelines(lines)
    os._exit(0)  # or it would be charged for freeing the graph


if __name__ == "__main__":
    main(*sys.argv[1:])
