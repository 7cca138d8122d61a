#!/usr/bin/env python3
"""Stops a solve at a part of its time, and times a new process that finishes it.

The exit status is 1 if a run fails, a model is wrong, or two answers disagree.
"""
from __future__ import annotations

import tempfile
from pathlib import Path

import command_line
from formulas import find_formulas, formula_name, read_formula
from scoring import Results
from solvers import ben_jose, solve
from tables import RunLog, Table, figure


def main() -> int:
    parser = command_line.make_parser(__doc__)
    parser.add_argument("formulas", type=Path, nargs="+", metavar="PATH")
    parser.add_argument("--stop-at", type=command_line.positive_number, default=0.8,
                        metavar="PART", help="of the time of a whole run (default: 0.8)")
    options = parser.parse_args()
    paths = find_formulas(options.formulas)
    limit = command_line.limit_of(options)
    log = RunLog(options.tsv)
    table = Table(["formula", "whole", "limit", "stopped", "rest", "rest over whole"],
                  max(len(formula_name(path)) for path in paths), 7)
    measured = []
    for path in paths:
        formula = read_formula(path)
        results = Results(formula_name(path), None)
        seconds: list[float] = []
        with tempfile.TemporaryDirectory() as scratch:
            given = Path(scratch, "formula.cnf")
            formula.write(given)
            for name in ("whole", "stopped", "rest"):
                stop = options.stop_at * seconds[0] if name == "stopped" else None
                flags = ["--time-limit", f"{stop:.3f}"] if stop else []
                solver = ben_jose(name, options.ben_jose, *flags)
                run = solve(solver, given, limit, Path(scratch, "a" if name == "whole" else "b"))
                log.add(results.name, None, name, run)
                results.add(solver, formula, run)
                seconds.append(run.seconds)
        # On a noisy machine the second run may end before its limit.
        was_stopped = not results.runs["stopped"][0].solved
        ratio = results.median_time("rest") / seconds[0] if was_stopped else None
        figures = (seconds[0], options.stop_at * seconds[0], *seconds[1:], ratio)
        table.add([results.name, *map(figure, figures)])
        measured.append(results)
    return command_line.report_faults(measured)


if __name__ == "__main__":
    command_line.run_command(main)
