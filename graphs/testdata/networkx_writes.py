"""Write graphs in every networkx format into a folder, and list them as JSON."""

import json
import os
import random
import sys

import networkx as nx

PLAIN = ["007", "7", "-1", "1.0", "18446744073709551615", "é", "宝玉", "C#", "a#b", "50%", "NaN",
         "a,b", "x;y", "it's", "=1+1", "<a&b>", "&amp;", "{}", "source", "back\\slash", 'in"side']
SPACED = PLAIN + ["Ann Lee", "Lee, Ann"]
ANY = SPACED + ['say "hi"', " padded ", "#tag", "two\nlines", "a\tb", "👩‍🔬"]


def build(names, kind):
    rng = random.Random(1)
    g = kind()
    g.add_nodes_from(names)
    for i, name in enumerate(names):
        for step in (1, 5):
            g.add_edge(name, names[(i + step) % len(names)], weight=rng.choice([2, -0.5, 1e-7, 1234.25]), note="x, 'y'")
    return g


def node_link(edges):
    def write(g, path):
        with open(path, "w", encoding="utf-8") as f:
            json.dump(nx.node_link_data(g, edges=edges), f)
    return write


# file, writer, names, and what it keeps: weights, lonely vertices, direction
WRITERS = [
    ("dicts.edgelist", nx.write_edgelist, PLAIN, "w"),
    ("dicts.txt.gz", nx.write_edgelist, PLAIN, "w"),
    ("dicts.txt.bz2", nx.write_edgelist, PLAIN, "w"),
    ("plain.txt", lambda g, p: nx.write_edgelist(g, p, data=False), PLAIN, ""),
    ("weighted.txt", nx.write_weighted_edgelist, PLAIN, "w"),
    ("tabs.txt", lambda g, p: nx.write_edgelist(g, p, delimiter="\t"), SPACED, "w"),
    ("bars.txt", lambda g, p: nx.write_weighted_edgelist(g, p, delimiter="|"), SPACED, "w"),
    ("colons.txt", lambda g, p: nx.write_edgelist(g, p, delimiter="::"), SPACED, "w"),
    ("commas.csv", lambda g, p: nx.write_edgelist(g, p, delimiter=","), [n for n in SPACED if "," not in n], "w"),
    ("grid.edgelist", nx.write_edgelist, [(x, y) for x in range(4) for y in range(3)], "w"),
    ("adjacency.txt", nx.write_adjlist, PLAIN, "l"),
    ("tabs.adjlist", lambda g, p: nx.write_adjlist(g, p, delimiter="\t"), SPACED, "l"),
    ("multiline.adjlist", nx.write_multiline_adjlist, PLAIN, "wl"),
    ("g.gml", nx.write_gml, ANY, "wld"),
    ("g.graphml", nx.write_graphml_xml, ANY, "wld"),
    ("g.gexf", nx.write_gexf, ANY, "wld"),
    ("edges.json", node_link("edges"), ANY, "wld"),
    ("links.json", node_link("links"), ANY, "wld"),
    ("g.net", nx.write_pajek, SPACED, "wld"),
    ("g.g6", nx.write_graph6, list(range(70)), "lu"),
    ("g.s6", nx.write_sparse6, list(range(63)), "lu"),
]

listing = []
for file, write, names, keeps in WRITERS:
    for kind in [nx.Graph] if "u" in keeps else [nx.Graph, nx.DiGraph]:
        g = build(names, kind)
        if "l" in keeps:
            g.add_node(len(names) if "u" in keeps else "lonely")
        path = os.path.join(sys.argv[1], kind.__name__ + "-" + file)
        write(g, path)
        listing.append({
            "Path": path,
            "Directed": g.is_directed(),
            "DeclaresDirection": "d" in keeps,
            "Vertices": len(g),
            "Edges": [{"From": str(u), "To": str(v), "Weight": w if "w" in keeps else 1} for u, v, w in g.edges(data="weight")],
        })
json.dump(listing, sys.stdout)
