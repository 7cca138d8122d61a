#!/usr/bin/env python3
"""Solves series of revisions of a formula, as a project's checks would meet them.

Each FOLDER is one series: its formulas, in the order of their names. Ben-Jose solves each after
those before it (warm), and from an empty skeleton (cold). The gain is cold over warm. Each run is a
new process. The exit status is 1 if a run fails, a model is wrong, or two answers disagree.
"""
from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

import command_line
from formulas import find_formulas, formula_name, read_formula
from plot import PEER_COLOURS, Line, Panel, svg_chart
from scoring import Results
from solvers import PEERS, Solver, ben_jose, solve
from tables import RunLog, Table, figure

COLOURS = {"warm": "#009e73", "cold": "#0072b2"}
LEGEND = {"warm": "Ben-Jose, after the commits before", "cold": "Ben-Jose, from an empty skeleton"}


def measure(series: Path, solvers: list[Solver], options: argparse.Namespace, log: RunLog,
            table: Table) -> list[Results]:
    """The first formula is solved only once by Ben-Jose, since nothing comes before it."""
    measured: list[Results] = []
    with tempfile.TemporaryDirectory() as scratch:
        for number, path in enumerate(find_formulas([series])):
            formula = read_formula(path)
            seed = options.seed + number if options.disguise and number > 0 else None
            if seed is not None:
                formula = formula.disguised(seed)
            given = Path(scratch, "formula.cnf")
            formula.write(given)
            results = Results(f"{series.name}/{formula_name(path)}", None)
            for solver in solvers:
                if solver.name == "cold" and number == 0:
                    results.runs["cold"] = results.runs["warm"]
                    continue
                root = Path(scratch, "warm" if solver.name == "warm" else f"cold{number}")
                run = solve(solver, given, command_line.limit_of(options), root)
                log.add(results.name, seed, solver.name, run)
                results.add(solver, formula, run)
            seconds = [results.median_time(solver.name) for solver in solvers]
            gain = figure(seconds[1] / seconds[0]) if number > 0 else ""
            table.add([results.name, results.answer().value, *map(figure, seconds), gain])
            measured.append(results)
    return measured


def chart(series: list[Results], solvers: list[Solver]) -> str:
    colours = [*COLOURS.values(), *PEER_COLOURS]
    each: list[Line] = []
    totals: list[Line] = []
    for place, solver in enumerate(solvers):
        points = [(number, results.median_time(solver.name))
                  for number, results in enumerate(series, 1)
                  if results.runs[solver.name][0].solved]
        sums = [(number, sum(seconds for _, seconds in points[:count]))
                for count, (number, _) in enumerate(points, 1)]
        name, colour = LEGEND.get(solver.name, solver.name), colours[place % len(colours)]
        each.append(Line(name, colour, points, dashed=not solver.trains))
        totals.append(Line(name, colour, sums, dashed=not solver.trains))
    return svg_chart("Checking a whole design after each commit",
                     "Each run is a new process, on a formula that was written from scratch.",
                     [Panel("Seconds for the commit", "commit", each),
                      Panel("Seconds so far", "commit", totals)])


def main() -> int:
    parser = command_line.make_parser(__doc__)
    parser.add_argument("series", type=Path, nargs="+", metavar="FOLDER")
    parser.add_argument("--disguise", action="store_true", help="all formulas but the first")
    parser.add_argument("--peers", type=command_line.comma_list, default=[], metavar="A,B",
                        help=f"also time these, from {', '.join(peer.name for peer in PEERS)}")
    parser.add_argument("--svg", type=Path, metavar="FILE", help="plot the last series there")
    options = parser.parse_args()
    own = [ben_jose(name, options.ben_jose) for name in COLOURS]
    solvers = command_line.pick_solvers([*COLOURS, *options.peers], own + PEERS)
    log = RunLog(options.tsv)
    table = Table(["formula", "answer", *(solver.name for solver in solvers), "gain"],
                  max(len(series.name) for series in options.series) + len("/1.cnf"), 7)
    measured = [measure(series, solvers, options, log, table) for series in options.series]
    if options.svg:
        options.svg.write_text(chart(measured[-1], solvers), encoding="utf-8")
    return command_line.report_faults([results for series in measured for results in series])


if __name__ == "__main__":
    command_line.run_command(main)
