#!/usr/bin/env python3
"""The paper's experiment: laps and time against the size of the pigeonhole formula.

  only-deduce     no training
  untrained       an empty skeleton
  under-trained   the skeleton of one run with a hole fewer
  trained         the skeleton of the untrained run

Each run is a new process. No skeleton sees the same disguise twice. A series ends at its first run
over the time limit. The exit status is 1 if any run fails or answers SAT.
"""
from __future__ import annotations

import argparse
import itertools
import subprocess
import tempfile
from pathlib import Path

import command_line
from plot import PEER_COLOURS, Line, Panel, svg_chart
from solvers import PEERS, Answer, Run, Solver, ben_jose, solve
from tables import RunLog, Table, figure

# From Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = {"only-deduce": "#d55e00", "untrained": "#0072b2", "under-trained": "#e69f00",
           "trained": "#009e73"}


class Experiment:
    def __init__(self, options: argparse.Namespace) -> None:
        self.program: str = options.ben_jose
        self.limit = command_line.limit_of(options)
        own = [ben_jose(name, self.program, *(["--only-deduc"] if name == "only-deduce" else []))
               for name in COLOURS]
        self.solvers = command_line.pick_solvers([*COLOURS, *options.peers], own + PEERS)
        self.seeds = itertools.count(options.seed)
        self.log = RunLog(options.tsv)
        # For each series, its runs by the number of holes.
        self.runs: dict[str, dict[int, Run]] = {solver.name: {} for solver in self.solvers}

    def has_ended(self, solver: Solver) -> bool:
        return not all(run.solved for run in self.runs[solver.name].values())

    def solve_disguise(self, solver: Solver, holes: int, root: Path) -> tuple[int, Run]:
        seed = next(self.seeds)
        formula = root.parent / "formula.cnf"
        with formula.open("wb") as out:
            command = [self.program, "generate", "php", str(holes), "--seed", str(seed)]
            if subprocess.run(command, stdout=out, check=False).returncode != 0:
                raise ValueError(f"'{' '.join(command)}' failed")
        return seed, solve(solver, formula, self.limit, root)

    def measure(self, holes: int) -> None:
        with tempfile.TemporaryDirectory() as folder:
            for solver in itertools.filterfalse(self.has_ended, self.solvers):
                root = Path(folder) / ("untrained" if solver.name == "trained" else solver.name)
                if solver.name == "trained" and not root.exists():
                    continue
                size = holes - 1 if solver.name == "under-trained" else holes
                seed, run = self.solve_disguise(solver, size, root)
                if size < holes and run.answer is Answer.UNSAT:
                    seed, run = self.solve_disguise(solver, holes, root)
                self.runs[solver.name][holes] = run
                self.log.add(f"php {holes}", seed, solver.name, run)

    def titles(self) -> list[str]:
        return ["holes", *(f"{name} laps" for name in COLOURS),
                *(f"{name} s" for name in self.runs)]

    def row(self, holes: int) -> list[str]:
        solved = {name: runs[holes] for name, runs in self.runs.items()
                  if holes in runs and runs[holes].answer is Answer.UNSAT}
        laps = [str(solved[name].counters["laps"]) if name in solved else "-" for name in COLOURS]
        times = [figure(solved[name].seconds) if name in solved else "-" for name in self.runs]
        return [str(holes), *laps, *times]

    def faults(self) -> list[str]:
        return [f"{name} with {holes} holes: {run.failure or 'WRONG: it says SAT'}"
                for name, runs in self.runs.items() for holes, run in runs.items()
                if run.answer in (Answer.SAT, Answer.ERROR)]

    def chart(self) -> str:
        laps: list[Line] = []
        times: list[Line] = []
        peer_colours = itertools.cycle(PEER_COLOURS)
        for solver in self.solvers:
            name = solver.name
            colour = COLOURS.get(name) or next(peer_colours)
            runs = {n: run for n, run in self.runs[name].items() if run.answer is Answer.UNSAT}
            note = "".join(f"over {self.limit.seconds:g} s at {holes} holes"
                           for holes, run in self.runs[name].items()
                           if run.answer is Answer.UNKNOWN)
            seconds = [(n, run.seconds) for n, run in runs.items()]
            times.append(Line(name, colour, seconds, dashed=not solver.trains, note=note))
            if solver.trains:
                counts = [(n, max(run.counters["laps"], 1)) for n, run in runs.items()]
                laps.append(Line(name, colour, counts, note=note))
        clock = "processor" if self.limit.on_cpu else "wall"
        return svg_chart(
            "Refuting the pigeonhole formula, with and without training",
            "Each run is a new process, on a copy with variables renamed, signs flipped and "
            "clauses reordered.",
            [Panel("Laps (backtracks)", "holes", laps),
             Panel(f"Seconds of {clock} time", "holes", times)])


def parse_options() -> argparse.Namespace:
    parser = command_line.make_parser(__doc__)
    parser.add_argument("--holes", type=command_line.count, nargs=2, default=(5, 50),
                        metavar=("FIRST", "LAST"), help="the sizes to run (default: 5 50)")
    parser.add_argument("--peers", type=command_line.comma_list, default=[], metavar="A,B",
                        help=f"also time these, from {', '.join(peer.name for peer in PEERS)}")
    parser.add_argument("--svg", type=Path, default=Path("pigeonhole.svg"), metavar="FILE",
                        help="where to write the plot (default: pigeonhole.svg)")
    options = parser.parse_args()
    if not 2 <= options.holes[0] <= options.holes[1]:
        parser.error("--holes needs 2 <= FIRST <= LAST")
    if not options.svg.parent.is_dir():
        parser.error(f"there is no folder {options.svg.parent} for the plot")
    return options


def main() -> int:
    options = parse_options()
    experiment = Experiment(options)
    sizes = range(options.holes[0], options.holes[1] + 1)
    table = Table(experiment.titles())
    for holes in sizes:
        experiment.measure(holes)
        table.add(experiment.row(holes))
    options.svg.write_text(experiment.chart(), encoding="utf-8")
    print(f"\nThe plot is in {options.svg}.")
    for fault in experiment.faults():
        print(fault)
    return command_line.WRONG_ANSWER_STATUS if experiment.faults() else 0


if __name__ == "__main__":
    command_line.run_command(main)
