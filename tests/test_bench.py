"""The benchmark programs run, and notice scores that differ. Nothing here asserts a time."""

import subprocess
import sys
from pathlib import Path

import pytest

from support import PROGRAM, ROOT, read_rows, write

BENCH = Path(PROGRAM).parent / "bench"


def compare(*arguments, subject=BENCH / "subject"):
    command = [sys.executable, "-B", ROOT / "bench/peers/compare.py", *arguments, "--rounds", "1"]
    command += ["--subject", subject, "--out", "out", "--system-python", "./without-graph-tool"]
    script = f'#!/bin/sh\nPYTHONPATH=. exec {sys.executable} -B "$@"\n'
    write("without-graph-tool", script).chmod(0o755)
    write("graph_tool.py", "raise ImportError")
    return subprocess.run(command, capture_output=True, text=True, check=False)


@pytest.mark.parametrize("spec", ["casts:n=80", "gnm:n=60,m=200,directed=1,lengths=4"])
def test_scores_are_compared_and_a_missing_peer_is_named(spec):
    result = compare(spec, "--peers", "igraph", "graph-tool")
    assert result.returncode == 0, result.stderr
    assert "graph-tool is not installed: skipped" in result.stderr
    rows = {(row["task"], row["tool"]): row for row in read_rows("out/peers.csv")}
    assert rows["exact", "igraph"]["agrees"] == "True"
    assert float(rows["linear", "betwixt"]["seconds"]) > 0
    assert "Exact scores" in Path("out/peers.svg").read_text()


def test_different_scores_fail_the_benchmark():
    # Gives the peers another graph than betwixt gets.
    script = f'#!/bin/sh\n[ $1 = export ] && set -- $1 $2,seed=2 $3\nexec {BENCH}/subject "$@"\n'
    write("cheat", script).chmod(0o755)
    result = compare("ba:n=60,m=2", "--peers", "igraph", subject="./cheat")
    assert result.returncode == 1
    assert "Scores differ from betwixt's: igraph on ba:n=60,m=2" in result.stderr


def test_kernels_prints_a_ratio_for_the_portable_search():
    table = subprocess.check_output([BENCH / "kernels", "ba:n=100,m=2"], text=True).splitlines()
    cells = dict(zip(table[0].split("|"), table[2].split("|"), strict=True))
    assert float(cells[" Portable "]) > 0
