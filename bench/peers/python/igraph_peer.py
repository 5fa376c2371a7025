"""Take a graph from file to result with igraph: igraph_peer.py TASK GRAPH RESULT [TIMES].

With TIMES, it also computes so often again, and prints the median seconds of that alone.
"""

import os
import sys
import timeit
from collections.abc import Callable, Iterable, Sequence

import igraph


def bfs(graph: igraph.Graph, first: int) -> Sequence[float]:
    return graph.distances(first)[0]


def sssp(graph: igraph.Graph, first: int) -> Sequence[float]:
    return graph.distances(first, weights="weight")[0]


def wcc(graph: igraph.Graph, _first: int) -> Sequence[float]:
    return graph.connected_components().membership


def lcc(graph: igraph.Graph, _first: int) -> Sequence[float]:
    return graph.transitivity_local_undirected(mode="zero")


def kcore(graph: igraph.Graph, _first: int) -> Sequence[float]:
    return graph.coreness()


def pagerank(graph: igraph.Graph, _first: int) -> Sequence[float]:
    return graph.pagerank()


def communities(graph: igraph.Graph, _first: int) -> Sequence[float]:
    return graph.community_leiden(objective_function="modularity", n_iterations=2).membership


TASKS: dict[str, Callable[[igraph.Graph, int], Sequence[float]]] = {
    task.__name__: task for task in (bfs, sssp, wcc, lcc, kcore, pagerank, communities)
}


def read(path: str) -> tuple[igraph.Graph, Sequence[int | str], int]:
    """Return the graph, its vertices' names, and the first vertex in the file."""
    with open(path, encoding="ascii") as file:
        fields = file.readline().split()
    if len(fields) > 2:
        graph = igraph.Graph.Read_Ncol(path, weights=True, directed=False)
        return graph, graph.vs["name"], 0
    graph = igraph.Graph.Read_Edgelist(path, directed=False)
    return graph, range(graph.vcount()), int(fields[0])


def scc(path: str) -> Iterable[str]:
    graph = igraph.Graph.Read_Edgelist(path, directed=True)
    rows = enumerate(zip(graph.connected_components(mode="strong").membership, graph.degree()))
    return (f"{vertex}\t{label}\n" for vertex, (label, degree) in rows if degree)


def msf(path: str) -> Iterable[str]:
    graph, names, _first = read(path)
    forest = graph.spanning_tree(weights="weight")
    rows = zip(forest.get_edgelist(), forest.es["weight"])
    return (f"{names[a]}\t{names[b]}\t{weight}\n" for (a, b), weight in rows)


def maxflow(path: str) -> Iterable[str]:
    graph = igraph.Graph.Read_DIMACS(path, directed=True)
    flows = graph.maxflow(graph["source"], graph["target"], "capacity").flow
    return (f"{a + 1}\t{b + 1}\t{flow}\n" for (a, b), flow in zip(graph.get_edgelist(), flows))


# These read their graphs, and make their lines, in ways of their own.
FILE_TASKS = {task.__name__: task for task in (scc, msf, maxflow)}


def finish(result_path: str, lines: Iterable[str]) -> None:
    with open(result_path, "w", encoding="ascii") as result:
        result.writelines(lines)
    os._exit(0)  # or it would be charged for freeing the graph


def main(task: str, graph_path: str, result_path: str, times: str = "") -> None:
    if task in FILE_TASKS:
        finish(result_path, FILE_TASKS[task](graph_path))
    graph, names, first = read(graph_path)
    values = TASKS[task](graph, first)
    if times:
        seconds = timeit.repeat(lambda: TASKS[task](graph, first), number=1, repeat=int(times))
        print(sorted(seconds)[len(seconds) // 2], flush=True)
    # Read_Edgelist makes a vertex of each number that the file skips.
    rows = zip(names, values, graph.degree())
    finish(result_path, (f"{name}\t{value}\n" for name, value, degree in rows if degree))


if __name__ == "__main__":
    main(*sys.argv[1:])
