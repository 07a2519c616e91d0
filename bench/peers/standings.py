"""The timings and checks of make bench-peers, and their tables and plot."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..harness import Report, Series, draw, figure, markdown_table, write_results
from .adapters import PEERS

AVX2 = "betwixt-avx2"  # betwixt as on a CPU without AVX-512
LEADS = {"betwixt": "Lead", AVX2: "Lead, AVX2"}
TASKS = {"exact": "Exact scores, seconds", "linear": "One search from a random pivot, milliseconds"}
CHECKED_BY = {"exact": "whole", "linear": "sample"}


class Check(NamedTuple):
    """One comparison of a peer's scores with betwixt's."""

    kind: str  # whole or sample
    graph: str
    tool: str
    agrees: bool


@dataclass
class Standings:
    rounds: int
    threads: int
    series: dict[tuple[str, str, str], Series] = field(default_factory=dict)  # task, graph, tool
    checks: list[Check] = field(default_factory=list)
    versions: dict[str, str] = field(default_factory=dict)

    def add(self, task: str, graph: str, tool: str, report: Report) -> None:
        self.series.setdefault((task, graph, tool), Series()).reports.append(report)
        self.versions[tool] = report["version"]

    def graphs(self) -> list[str]:
        return list(dict.fromkeys(graph for _, graph, _ in self.series))

    def lead(self, task: str, graph: str, tool: str) -> float | None:
        """How many times as fast as the fastest peer one of betwixt's turns is."""
        ours = self.series.get((task, graph, tool))
        if not ours or tool in PEERS:
            return None
        peers = (self.series.get((task, graph, peer)) for peer in PEERS)
        return min((ours.speedup(peer) for peer in peers if peer), default=None)

    def agrees(self, task: str, graph: str, tool: str) -> bool | None:
        verdicts = [c.agrees for c in self.checks if c[:3] == (CHECKED_BY[task], graph, tool)]
        return all(verdicts) if verdicts else None

    def cell(self, task: str, graph: str, tool: str) -> str:
        series = self.series.get((task, graph, tool))
        if not series:
            return ""
        if task == "linear":
            return figure(1000 * series.median("seconds"))
        mark = "" if series.whole else "~"
        return f"{mark}{figure(series.median('seconds'))} ({series.median('mebibytes'):,.0f})"

    def table(self, task: str) -> str:
        tools = [tool for tool in [*LEADS, *PEERS] if tool in self.versions]
        own = [tool for tool in tools if tool in LEADS]
        rows = []
        for graph in self.graphs():
            cells = [self.cell(task, graph, tool) for tool in tools]
            leads = [self.lead(task, graph, tool) for tool in own]
            rows.append([graph, *cells, *(f"{lead:.1f}" if lead else "" for lead in leads)])
        return markdown_table(["Graph", *tools, *(LEADS[tool] for tool in own)], rows)

    def tally(self, kind: str) -> str:
        verdicts = [check.agrees for check in self.checks if check.kind == kind]
        return f"{sum(verdicts)} of {len(verdicts)}"

    def markdown(self) -> str:
        versions = ", ".join(f"{tool} {version}" for tool, version in self.versions.items())
        return "".join(f"{title}:\n\n{self.table(task)}\n" for task, title in TASKS.items()) + (
            f"Medians of {self.rounds} rounds; threads: {self.threads}. Peak MiB in brackets; "
            "~ marks a time extrapolated from a sample of sources.\n"
            f"Scores agree with betwixt's in {self.tally('whole')} whole runs and "
            f"{self.tally('sample')} samples of sources.\nVersions: {versions}.\n"
        )

    def write(self, out: Path) -> None:
        header = ["task", "graph", "tool", "seconds", "peak_mib", "whole", "agrees", "lead"]
        rows = []
        for key, series in self.series.items():
            medians = series.median("seconds"), series.median("mebibytes")
            rows.append([*key, *medians, series.whole, self.agrees(*key), self.lead(*key)])
        write_results(out / "peers", self.markdown(), header, rows)
        with open(out / "leads.tsv", "w") as file:
            for graph in self.graphs():
                leads = [self.lead(task, graph, tool) or 0 for tool in LEADS for task in TASKS]
                print(Path(graph).name, *(f"{lead:.3g}" for lead in leads), sep="\t", file=file)
        draw(Path(__file__).with_name("leads.gp"), out)
