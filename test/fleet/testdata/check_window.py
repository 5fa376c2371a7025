"""Checks the apps' results on sliding windows of a temporal graph, with networkx.

Usage: check_window.py MESSAGES.gz SIZE true|false ROOT FOLDER..., where true means directed.
A folder's name is its window's end, and it holds each app's result under the app's name.
"""
import collections
import gzip
import math
import sys

import networkx as nx
from networkx.algorithms.link_analysis.pagerank_alg import _pagerank_python

path, size, directed, root, *folders = sys.argv[1:]
with gzip.open(path, "rt") as file:
    messages = [line.split()[:2] for line in file]


def window(end):
    g = nx.DiGraph() if directed == "true" else nx.Graph()
    g.add_node(root)
    for u, v in messages[end - int(size) : end]:
        g.add_edge(u, v, weight=g.get_edge_data(u, v, {"weight": 0})["weight"] + 1)
    return g


def color(g, values):
    return all(values[u] != values[v] for u, v in g.edges)


def mis(g, values):
    chosen = {v for v in g if values[v] == "true"}
    return g.subgraph(chosen).size() == 0 and nx.is_dominating_set(g.to_undirected(), chosen)


def matching(g, values):
    pairs = {(u, v) for u, v in values.items() if u < v}
    mutual = all(values[v] == u for u, v in values.items() if v)
    return mutual and nx.is_maximal_matching(g.to_undirected(), pairs)


def wcc(g, values):
    groups = collections.defaultdict(set)
    for v, label in values.items():
        groups[label].add(v)
    return set(map(frozenset, groups.values())) == set(map(frozenset, nx.connected_components(g.to_undirected())))


def bfs(g, values):
    hops = nx.single_source_shortest_path_length(g, root)
    return all(int(values[v]) == hops.get(v, 2**63 - 1) for v in g)


def sssp(g, values):
    distances = nx.single_source_dijkstra_path_length(g, root)
    return all(float(values[v]) == distances.get(v, math.inf) for v in g)


def kcore(g, values):
    return all(int(values[v]) == core for v, core in nx.core_number(g).items())


def pagerank(g, values):
    # Ranks that one more iteration moves by less than the tolerance are within this of the truth.
    damping, tolerance = 0.85, 1e-6
    ranks = _pagerank_python(g, alpha=damping, weight=None, tol=1e-13, max_iter=1000)
    return sum(abs(float(values[v]) - ranks[v]) for v in g) <= tolerance / (1 - damping)


agreed = 0
for folder in folders:
    g = window(int(folder))
    for check in color, mis, matching, wcc, bfs, sssp, kcore, pagerank:
        with open(f"{folder}/{check.__name__}") as file:
            values = dict(line.rstrip("\n").split("\t") for line in file)
        if values.keys() != set(g) or not check(g, values):
            sys.exit(f"{check.__name__} disagrees with networkx at message {folder}")
        agreed += 1
print(agreed, "results agree with networkx")
