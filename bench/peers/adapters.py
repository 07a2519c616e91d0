"""Times one peer on one graph, with the arguments and output of bench/subject.c.

    adapters.py PEER exact|linear EDGES SCORES THREADS SECONDS GUESS

Loading is off the clock. `exact` runs whole if a sample of sources says that it fits in SECONDS;
otherwise the sample's time is scaled up. `linear` gives the seconds for one search from a random
pivot, by the peer's nearest method.
"""

import json
import os
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

# How much longer than SECONDS a whole run may take if the peer cannot be timed on a sample.
PATIENCE = 10
MISSING = 3  # the exit status if the peer is not installed


@dataclass
class Edges:
    nodes: int
    directed: bool
    ends: NDArray[np.int64]  # a row of tail and head for each edge
    lengths: NDArray[np.float64] | None


@dataclass
class Peer:
    version: str
    exact: Callable[[], Sequence[float]] | None
    sample: Callable[[list[int]], object] | None  # searches from just these sources
    sample_is_exact_code: bool = True


def read_edges(path: str) -> Edges:
    nodes, directed, weighted, _ = np.fromfile(path, np.uint32, count=4)
    rows = np.fromfile(path, np.dtype([("ends", np.uint32, 2), ("length", float)]), offset=16)
    lengths = rows["length"].copy() if weighted else None
    return Edges(int(nodes), bool(directed), rows["ends"].astype(np.int64), lengths)


def igraph(edges: Edges) -> Peer:
    import igraph

    graph = igraph.Graph(edges.nodes, edges.ends, directed=edges.directed)
    weights = None if edges.lengths is None else edges.lengths.tolist()
    takes_sources = "@param sources" in graph.betweenness.__doc__  # old versions do not
    return Peer(
        igraph.__version__,
        lambda: graph.betweenness(weights=weights),
        (lambda some: graph.betweenness(weights=weights, sources=some)) if takes_sources else None,
    )


def networkit(edges: Edges) -> Peer:
    import networkit

    graph = networkit.Graph(edges.nodes, edges.lengths is not None, edges.directed)
    ends = tuple(np.ascontiguousarray(edges.ends[:, i], np.uint64) for i in (0, 1))
    graph.addEdges(ends if edges.lengths is None else (edges.lengths, ends))
    # NetworKit counts an undirected pair from both ends.
    scale = 1 if edges.directed else 0.5
    methods = networkit.centrality
    return Peer(
        networkit.__version__,
        lambda: [scale * score for score in methods.Betweenness(graph).run().scores()],
        lambda sources: methods.EstimateBetweenness(graph, len(sources), False, True).run(),
        sample_is_exact_code=False,
    )


def rustworkx(edges: Edges) -> Peer:
    import rustworkx

    if edges.lengths is not None:
        return Peer(rustworkx.__version__, None, None)
    graph: Any = rustworkx.PyDiGraph() if edges.directed else rustworkx.PyGraph()
    graph.add_nodes_from(range(edges.nodes))
    for start in range(0, len(edges.ends), 10**6):
        graph.add_edges_from_no_data(list(map(tuple, edges.ends[start : start + 10**6].tolist())))

    def exact() -> list[float]:
        scores = dict(rustworkx.betweenness_centrality(graph, normalized=False))
        return [scores[node] for node in range(edges.nodes)]

    return Peer(rustworkx.__version__, exact, None)


def graph_tool(edges: Edges) -> Peer:
    import graph_tool
    from graph_tool.centrality import betweenness

    graph = graph_tool.Graph(directed=edges.directed)
    graph.add_vertex(edges.nodes)
    graph.add_edge_list(edges.ends)
    weight = None if edges.lengths is None else graph.new_ep("double", vals=edges.lengths)
    return Peer(
        graph_tool.__version__.split()[0],
        lambda: betweenness(graph, weight=weight, norm=False)[0].a.tolist(),
        lambda sources: betweenness(graph, pivots=sources, weight=weight, norm=False),
    )


PEERS = {"igraph": igraph, "networkit": networkit, "rustworkx": rustworkx, "graph-tool": graph_tool}


def seconds_per_source(sample: Callable[[list[int]], object], nodes: int, limit: float) -> float:
    """Grows the sample until it lasts a fair part of the limit. What a call costs without searching
    is taken off, so that a small sample does not count against the peer."""
    order = np.random.default_rng(1).permutation(nodes).tolist()

    def timed(count: int) -> float:
        start = time.perf_counter()
        sample(order[:count])
        return time.perf_counter() - start

    fewest = min(int(os.environ["OMP_NUM_THREADS"]), nodes)
    count, base = fewest, timed(fewest)
    seconds = base
    while count < nodes and (count < 4 * fewest or seconds < limit / 2):
        count = min(nodes, count * max(2, min(8, int(limit / seconds))))
        seconds = timed(count)
    return (seconds - base) / (count - fewest) if seconds > 2 * base else seconds / count


def measure(peer: Peer, task: str, nodes: int, limit: float, guess: float, out: str) -> Any:
    """`guess` is the seconds that another peer needed for the whole."""
    per_source = None
    if peer.sample and (task == "linear" or peer.sample_is_exact_code):
        per_source = seconds_per_source(peer.sample, nodes, limit)
    if task == "linear":
        return {"seconds": per_source, "whole": False}
    fits = per_source * nodes <= limit if per_source else guess <= PATIENCE * limit
    if not peer.exact or not fits:
        return {"seconds": per_source and per_source * nodes, "whole": False}
    start = time.perf_counter()
    scores = peer.exact()
    seconds = time.perf_counter() - start
    np.array(scores, float).tofile(out)
    return {"seconds": seconds, "whole": True}


def peak_mebibytes() -> float:
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def main() -> None:
    name, task, path, out, threads, limit, guess = sys.argv[1:]
    os.environ["OMP_NUM_THREADS"] = os.environ["RAYON_NUM_THREADS"] = threads
    edges = read_edges(path)
    if name == "rustworkx" and (task == "linear" or float(guess) > PATIENCE * float(limit)):
        # It cannot search from a sample, so spare loading the graph.
        print(json.dumps({"seconds": None}))
        return
    try:
        peer = PEERS[name](edges)
    except ImportError:
        sys.exit(MISSING)
    result = measure(peer, task, edges.nodes, float(limit), float(guess), out)
    print(json.dumps(result | {"version": peer.version, "mebibytes": peak_mebibytes()}))


if __name__ == "__main__":
    main()
