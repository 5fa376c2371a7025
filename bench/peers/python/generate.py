"""Write networkx's power-law cluster graph to standard output: generate.py VERTICES."""

import sys

import networkx as nx


def main(vertices: str) -> None:
    graph = nx.powerlaw_cluster_graph(int(vertices), 3, 0.1, seed=1)
    nx.write_edgelist(graph, sys.stdout.buffer, data=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
