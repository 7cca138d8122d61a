#!/usr/bin/env python3
"""Times --minimal-core from an empty skeleton, beside picomus, which comes with PicoSAT.

The exit status is 1 if CaDiCaL finds a model of one of Ben-Jose's cores, or none after a clause is
taken from it. That is tried for a sample of the clauses, for a second each.
"""
from __future__ import annotations

import random
import tempfile
from pathlib import Path

import command_line
from formulas import find_formulas, formula_name, read_formula
from processes import Limit, run_pipeline
from solvers import PEERS, Answer, solve
from tables import Table, figure

SAMPLE = 5
UNSATISFIABLE = 20


def find_core(command: list[str], core: Path, limit: Limit) -> tuple[float | None, list[str]]:
    """The seconds, or None without an answer; and the core's lines."""
    core.unlink(missing_ok=True)
    measured = run_pipeline([command], limit, core.parent)
    if measured.timed_out or measured.status != UNSATISFIABLE:
        return None, []
    return measured.seconds, [line for line in core.read_text().splitlines() if line[0] not in "cp"]


def is_faulty(lines: list[str], variables: int, limit: Limit, scratch: Path) -> bool:
    [cadical] = command_line.pick_solvers(["cadical"], PEERS)

    def answer_for(part: list[str]) -> Answer:
        path = scratch / "part.cnf"
        path.write_text("\n".join([f"p cnf {variables} {len(part)}", *part, ""]))
        run = solve(cadical, path, limit, scratch)
        if run.answer == Answer.ERROR:
            raise OSError(f"cadical: {run.failure}")
        return run.answer

    sample = random.Random(1).sample(range(len(lines)), min(SAMPLE, len(lines)))
    return answer_for(lines) == Answer.SAT or any(
        answer_for(lines[:index] + lines[index + 1:]) == Answer.UNSAT for index in sample)


def main() -> int:
    parser = command_line.make_parser(__doc__)
    parser.add_argument("formulas", type=Path, nargs="+", metavar="PATH")
    options = parser.parse_args()
    paths = find_formulas(options.formulas)
    limit = command_line.limit_of(options)
    table = Table(["formula", "clauses", "core", "seconds", "picomus: core", "seconds"],
                  max(len(formula_name(path)) for path in paths), 7)
    status = 0
    for path in paths:
        formula = read_formula(path)
        with tempfile.TemporaryDirectory() as folder:
            given, core = Path(folder, "formula.cnf"), Path(folder, "core.cnf")
            formula.write(given)
            flags = ["-q", "--root", folder, "--core", str(core), "--minimal-core"]
            seconds, lines = find_core([options.ben_jose, *flags, str(given)], core, limit)
            theirs, their_lines = find_core(["picomus", str(given), str(core)], core, limit)
            table.add([formula_name(path), str(len(formula.clauses)), str(len(lines) or "-"),
                       figure(seconds), str(len(their_lines) or "-"), figure(theirs)])
            if lines and is_faulty(lines, formula.variables, Limit(1), Path(folder)):
                print(f"\nWRONG: {formula_name(path)}: that is no minimal core")
                status = command_line.WRONG_ANSWER_STATUS
    return status


if __name__ == "__main__":
    command_line.run_command(main)
