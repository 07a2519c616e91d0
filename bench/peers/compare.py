"""Runs betwixt beside its peers, taking turns, and writes a table and a plot."""

import argparse
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..harness import STANDARD_GRAPHS, Failure, Report, make_parser, note, positive, run_subject
from .adapters import PEERS
from .roster import Roster, add_peer_options
from .standings import AVX2, Check, Standings


@dataclass
class Contest:
    """On one graph. The tools hand each other edges, sources and scores through the folder."""

    graph: str
    options: argparse.Namespace
    folder: Path
    roster: Roster
    standings: Standings

    def subject(self, task: str, out: str, **more: Any) -> Report:
        options, path = self.options, self.folder / out
        return run_subject(
            options.subject, task, self.graph, out=path, threads=options.threads, **more
        )

    def own_turn(self, tool: str, seed: int) -> None:
        simd = "avx2" if tool == AVX2 else None
        for task, out in ("exact", tool), ("linear", "order"):
            report = self.subject(task, out, simd=simd, seconds=self.options.seconds, seed=seed)
            # The peers only search forward. Over all pivots, the backward searches of a directed
            # graph meet the same pairs of nodes as the forward ones, so each counts as one search.
            report["seconds"] /= report["searches"]
            report["version"] += f" ({report['simd']})"
            self.standings.add(task, self.graph, tool, report)

    def check(self, peer: str, kind: str, own_file: str) -> None:
        ours, theirs = (np.fromfile(self.folder / name) for name in (own_file, kind))
        agrees = ours.shape == theirs.shape and np.allclose(theirs, ours, rtol=1e-7, atol=1e-9)
        self.standings.checks.append(Check(kind, self.graph, peer, agrees))

    def guess(self, peer: str) -> float:
        """The least time for exact scores among the peers before this one, or else betwixt's. It is
        that of the first round, so that a peer runs in all rounds or in none."""
        names, series = list(PEERS), self.standings.series
        keys = [("exact", self.graph, other) for other in names[: names.index(peer)]]
        known = [key for key in keys if key in series] or [("exact", self.graph, "betwixt")]
        return float(min(series[key].reports[0]["seconds"] for key in known))

    def peer_turn(self, peer: str, seed: int) -> None:
        request = "race", str(self.folder), self.options.seconds, self.guess(peer)
        reports = self.roster.ask(peer, *request) or {}
        for task, report in reports.items():
            self.standings.add(task, self.graph, peer, report)
        ours = self.standings.series["exact", self.graph, "betwixt"].reports[-1]
        if ours["whole"] and reports.get("exact", {}).get("whole"):
            self.check(peer, "whole", "betwixt")
        if sources := reports.get("linear", {}).get("sources"):
            self.subject("sample", "own-sample", pivots=sources, seed=seed)
            self.check(peer, "sample", "own-sample")

    def run(self) -> None:
        try:
            widest = self.subject("read", "edges")["simd"]
        except Failure:
            note(f"{self.graph} cannot be read: skipped")
            return
        with self.roster:
            for seed in range(1, self.options.rounds + 1):
                note(f"{self.graph}: round {seed} of {self.options.rounds}")
                for tool in ["betwixt", AVX2] if widest == "avx512" else ["betwixt"]:
                    self.own_turn(tool, seed)
                for peer in self.roster.names:
                    self.peer_turn(peer, seed)


def main() -> None:
    parser = make_parser("peers", __doc__, rounds=3)
    add_peer_options(parser)
    parser.add_argument("graphs", nargs="*", default=STANDARD_GRAPHS)
    parser.add_argument("--threads", type=positive, default=1)
    parser.add_argument("--seconds", type=float, default=3, help="about the most for one timing")
    options = parser.parse_args()
    roster, standings = Roster(options, options.threads), Standings(options.rounds, options.threads)
    with tempfile.TemporaryDirectory() as folder:
        for graph in dict.fromkeys(options.graphs):
            Contest(graph, options, Path(folder), roster, standings).run()
            if standings.series:
                standings.write(options.out)
    if not standings.series:
        sys.exit("No graph could be read")
    print(f"{standings.markdown()}\nResults: {options.out}")
    if wrong := [f"{c.tool} on {c.graph} ({c.kind})" for c in standings.checks if not c.agrees]:
        sys.exit(f"Scores differ from betwixt's: {', '.join(dict.fromkeys(wrong))}")


if __name__ == "__main__":
    main()
