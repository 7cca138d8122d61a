"""Tables that are printed a row at a time, and the file of all runs."""
from __future__ import annotations

import csv
import math
from collections.abc import Sequence
from pathlib import Path

from solvers import COUNTERS, Run


def figure(value: float | None) -> str:
    """Three significant digits and no exponent, or a dash for no value."""
    if value is None or not math.isfinite(value):
        return "-"
    magnitude = math.floor(math.log10(value)) if value > 0 else 0
    return f"{value:.{min(4, max(0, 2 - magnitude))}f}"


class Table:
    """Prints Markdown, so that a result can be pasted. The first column is the rows' names."""

    def __init__(self, titles: Sequence[str], name_width: int = 0, cell_width: int = 0) -> None:
        self.widths = [max(len(titles[0]), name_width)]
        self.widths += [max(len(title), cell_width) for title in titles[1:]]
        self.add(titles)
        self.add(["-" * self.widths[0]] + [":".rjust(width, "-") for width in self.widths[1:]])

    def add(self, cells: Sequence[str]) -> None:
        padded = [cells[0].ljust(self.widths[0])]
        padded += [cell.rjust(width) for cell, width in zip(cells[1:], self.widths[1:])]
        print(f"| {' | '.join(padded)} |", flush=True)


class RunLog:
    """Appends each run to a file as it ends, so that an interrupted benchmark keeps its figures."""

    def __init__(self, path: Path | None) -> None:
        self.path = path
        self.write("w", ["formula", "seed", "solver", "answer", "seconds", "peak_mb", *COUNTERS])

    def add(self, formula: str, seed: int | None, solver: str, run: Run) -> None:
        peak_mb = None if run.peak_mb is None else f"{run.peak_mb:.1f}"
        self.write("a", [formula, seed, solver, run.answer.value, f"{run.seconds:.4f}", peak_mb,
                         *map(run.counters.get, COUNTERS)])

    def write(self, mode: str, row: Sequence[object]) -> None:
        if self.path:
            with self.path.open(mode, encoding="utf-8", newline="") as out:
                csv.writer(out, delimiter="\t", lineterminator="\n").writerow(row)
