"""make bench-peers: runs betwixt beside its peers, taking turns, and writes a table and a plot."""

import argparse
import csv
import json
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from adapters import MISSING, PEERS

HERE = Path(__file__).resolve().parent
GRAPHS = [
    "actor", "pgp", "dblp-authors", "luxembourg", "astro-ph", "enron", "power", "ba:n=30000,m=5",
    "wiki-vote", "hep-th", "www", "new-york", "sydney",
]  # fmt: skip
TASKS = {"exact": "Exact scores, seconds", "linear": "One search from a random pivot, milliseconds"}


@dataclass
class Timings:
    """Of one tool on one graph and task, over the rounds."""

    seconds: list[float] = field(default_factory=list)
    mebibytes: list[float] = field(default_factory=list)
    whole: bool = True
    agrees: bool | None = None  # None unless both it and betwixt ran whole


Results = dict[tuple[str, str, str], Timings]  # by task, graph and tool


@dataclass
class Contest:
    options: argparse.Namespace
    folder: Path
    tools: list[str]
    results: Results = field(default_factory=dict)
    versions: dict[str, str] = field(default_factory=dict)

    def command(self, task: str, graph: str, tool: str) -> list[str]:
        options = self.options
        common = [str(self.folder / tool), str(options.threads), str(options.seconds)]
        if tool == "betwixt":
            return [options.subject, task, graph, *common]
        others = [self.results.get((task, graph, peer)) for peer in PEERS]
        guess = min((t.seconds[0] for t in others if t), default=0)
        python = options.system_python if tool == "graph-tool" else sys.executable
        edges = str(self.folder / "edges")
        return [python, str(HERE / "adapters.py"), tool, task, edges, *common, str(guess)]

    def turn(self, task: str, graph: str, tool: str) -> None:
        process = subprocess.run(
            self.command(task, graph, tool), stdout=subprocess.PIPE, check=False
        )
        status = process.returncode
        if status == MISSING:
            print(f"{tool} is not installed: skipped", file=sys.stderr)
            self.tools.remove(tool)
            return
        if status != 0:
            sys.exit(f"{tool} failed on {graph} with status {status}")
        report = json.loads(process.stdout)
        if report["seconds"] is None:
            return
        self.versions[tool] = report["version"]
        timings = self.results.setdefault((task, graph, tool), Timings())
        timings.seconds.append(report["seconds"])
        timings.mebibytes.append(report["mebibytes"])
        timings.whole &= report["whole"]
        if report["whole"] and self.results[task, graph, "betwixt"].whole:
            ours, theirs = (np.fromfile(self.folder / name) for name in ("betwixt", tool))
            timings.agrees = bool(np.allclose(theirs, ours, rtol=1e-7, atol=1e-9))

    def run(self, graph: str) -> None:
        if subprocess.call([self.options.subject, "export", graph, self.folder / "edges"]) != 0:
            print(f"{graph} cannot be read: skipped", file=sys.stderr)
            return
        for number in range(self.options.rounds):
            print(f"{graph}: round {number + 1} of {self.options.rounds}", file=sys.stderr)
            for task in TASKS:
                for tool in list(self.tools):
                    self.turn(task, graph, tool)


def cell(task: str, timings: Timings | None) -> str:
    if not timings:
        return ""
    time = statistics.median(timings.seconds) * (1 if task == "exact" else 1000)
    text = f"{time:,.0f}" if time >= 100 else f"{time:.3g}"
    if task == "linear":
        return text
    mark = "" if timings.whole else "~"
    return f"{mark}{text} ({statistics.median(timings.mebibytes):,.0f})"


def lead(results: Results, task: str, graph: str) -> float | None:
    """How many times faster betwixt is than the fastest peer: the median of that ratio by round."""
    ours = results[task, graph, "betwixt"].seconds
    peers = [results[task, graph, peer].seconds for peer in PEERS if (task, graph, peer) in results]
    ratios = [statistics.median(b / a for a, b in zip(ours, peer, strict=False)) for peer in peers]
    return min(ratios, default=None)


def markdown(contest: Contest) -> str:
    results, options = contest.results, contest.options
    lines = []
    for task, title in TASKS.items():
        lines += [f"{title}:", "", f"| Graph | {' | '.join(contest.tools)} | Lead |"]
        lines += ["|---|" + "--:|" * (len(contest.tools) + 1)]
        for graph in dict.fromkeys(graph for _, graph, _ in results):
            cells = [cell(task, results.get((task, graph, tool))) for tool in contest.tools]
            ratio = lead(results, task, graph)
            lines += [f"| {graph} | {' | '.join(cells)} | {f'{ratio:.1f}' if ratio else ''} |"]
        lines += [""]
    versions = ", ".join(f"{tool} {version}" for tool, version in contest.versions.items())
    compared = [timings.agrees for (*_, tool), timings in results.items() if tool in PEERS]
    return "\n".join(lines) + (
        f"\nMedians of {options.rounds} rounds; threads: {options.threads}. Peak MiB in brackets; "
        "~ marks a time extrapolated from a sample of sources.\n"
        f"Whole runs whose scores agree with betwixt's: {compared.count(True)} of "
        f"{len(compared) - compared.count(None)}.\nVersions: {versions}.\n"
    )


def write_files(contest: Contest, out: Path) -> None:
    (out / "peers.md").write_text(markdown(contest))
    with open(out / "peers.csv", "w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["task", "graph", "tool", "seconds", "peak_mib", "whole", "agrees"])
        for key, timings in contest.results.items():
            medians = [statistics.median(timings.seconds), statistics.median(timings.mebibytes)]
            table.writerow([*key, *(f"{x:.6g}" for x in medians), timings.whole, timings.agrees])
    with open(out / "leads.tsv", "w") as file:
        for graph in dict.fromkeys(graph for _, graph, _ in contest.results):
            leads = [f"{lead(contest.results, task, graph) or 0:.3g}" for task in TASKS]
            print(Path(graph).name, *leads, sep="\t", file=file)
    subprocess.run(["gnuplot", HERE / "leads.gp"], cwd=out, check=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", default=GRAPHS)
    parser.add_argument("--subject", required=True, help="the program built from bench/subject.c")
    parser.add_argument("--system-python", default="/usr/bin/python3", help="has graph-tool")
    parser.add_argument("--peers", nargs="+", choices=list(PEERS), default=list(PEERS))
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=10, help="about the most for one timing")
    parser.add_argument("--out", type=Path, default=Path("results/peers"))
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        contest = Contest(options, Path(folder), ["betwixt", *options.peers])
        for graph in options.graphs:
            contest.run(graph)
            write_files(contest, options.out)
    print(f"{markdown(contest)}\nResults: {options.out}")
    wrong = [
        f"{tool} on {graph}" for (_, graph, tool), t in contest.results.items() if t.agrees is False
    ]
    if wrong:
        sys.exit(f"Scores differ from betwixt's: {', '.join(wrong)}")


if __name__ == "__main__":
    main()
