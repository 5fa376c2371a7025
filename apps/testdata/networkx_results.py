"""Writes networkx's results for a SNAP file, as lines of a vertex and its value.

Usage: networkx_results.py GRAPH true|false SOURCE FOLDER, where true means directed.
"""
import sys

import networkx as nx
from networkx.algorithms.link_analysis.pagerank_alg import _pagerank_python

path, directed, source, folder = sys.argv[1:]
g = nx.read_edgelist(path, create_using=nx.DiGraph if directed == "true" else nx.Graph)


def write(app, values, missing=None):
    with open(f"{folder}/{app}", "w") as out:
        out.writelines(f"{v} {values.get(v, missing)}\n" for v in g)


try:  # low damping settles in few iterations
    write("pagerank", nx.pagerank(g, alpha=0.5, tol=1e-12))
except ImportError:  # SciPy is missing
    write("pagerank", _pagerank_python(g, alpha=0.5, tol=1e-12))

g.remove_edges_from(list(nx.selfloop_edges(g)))  # only PageRank counts them
write("bfs", nx.single_source_shortest_path_length(g, source), 2**63 - 1)
write("kcore", nx.core_number(g))
components = nx.weakly_connected_components(g) if g.is_directed() else nx.connected_components(g)
write("wcc", {v: i for i, members in enumerate(components) for v in members})
if not g.is_directed():  # networkx defines directed clustering otherwise than Graphalytics
    triangles = nx.triangles(g)
    write("lcc", {v: 2 * triangles[v] / max(1, d * (d - 1)) for v, d in g.degree})

for u, v, edge in g.edges(data=True):
    edge["weight"] = (int(u) + int(v)) % 10 / 4
write("sssp", nx.single_source_dijkstra_path_length(g, source), "Infinity")
