#!/usr/bin/env python3
"""Checks circuits against their synthesised forms, beside ABC's &cec.

ABC is given the two circuits. The solvers get only the miter's clauses, and Ben-Jose an empty
skeleton. The exit status is 1 if a run fails, a model is wrong, or two answers disagree.
"""
from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

import command_line
import miters
from formulas import Formula
from processes import Limit, run_pipeline
from solvers import PEERS, Answer, Run, Solver, ben_jose, solve
from tables import RunLog, Table, figure

ABC_ANSWERS = {"Networks are equivalent": Answer.UNSAT, "Networks are NOT EQUIVALENT": Answer.SAT}


def run_abc(folder: Path, limit: Limit) -> Run:
    original, synthesised = folder / miters.ORIGINAL, folder / miters.SYNTHESISED
    command = [miters.ABC, "-c", f'&r "{original}"; &cec "{original}" "{synthesised}"']
    measured = run_pipeline([command], limit, folder)
    for words, answer in ABC_ANSWERS.items():
        if words in measured.output and not measured.timed_out:
            return Run(answer, measured.seconds, measured.peak_mb)
    return Run(Answer.UNKNOWN, measured.seconds)


def run_solver(solver: Solver, formula: Formula, folder: Path, limit: Limit) -> Run:
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        path = Path(scratch) / "miter.cnf"
        formula.write(path)
        run = solve(solver, path, limit, Path(scratch) / "root")
    if run.answer is Answer.SAT and solver.gives_models and not formula.is_satisfied_by(run.model):
        return Run(Answer.ERROR, run.seconds, failure="its model is wrong")
    return run


def measure(circuit: Path, solvers: list[Solver], options: argparse.Namespace) -> dict[str, Run]:
    limit = command_line.limit_of(options)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        miters.synthesise(circuit, options.script, folder)
        if options.wrong_gate:
            miters.plant_wrong_gate(folder, options.seed)
        runs = {"abc": run_abc(folder, limit)}
        for encoder in options.encoders:
            given = miters.encode_miter(encoder, folder)
            for ending, formula in (("", given), (" disguised", given.disguised(options.seed))):
                for solver in solvers:
                    name = f"{solver.name} {encoder}{ending}"
                    runs[name] = run_solver(solver, formula, folder, limit)
    return runs


def faults_in(circuit: Path, runs: dict[str, Run]) -> list[str]:
    faults = [f"{name} on {circuit.stem}: {run.failure}"
              for name, run in runs.items() if run.answer is Answer.ERROR]
    if len({run.answer for run in runs.values() if run.solved}) > 1:
        faults.append(f"WRONG: the answers for {circuit.stem} disagree")
    return faults


def parse_options() -> argparse.Namespace:
    parser = command_line.make_parser(__doc__)
    parser.add_argument("circuits", type=Path, nargs="+", metavar="CIRCUIT",
                        help="a combinational circuit in binary AIGER")
    parser.add_argument("--script", choices=miters.SCRIPTS, default="dc2",
                        help="how ABC synthesises it (default: dc2)")
    parser.add_argument("--encoders", type=command_line.comma_list, default=["cuts"], metavar="A,B",
                        help=f"from {', '.join(miters.ENCODERS)} (default: cuts)")
    parser.add_argument("--wrong-gate", action="store_true",
                        help="negate an input of one synthesised gate")
    parser.add_argument("--peers", type=command_line.comma_list, default=[], metavar="A,B",
                        help=f"also time these, from {', '.join(peer.name for peer in PEERS)}")
    options = parser.parse_args()
    if not set(options.encoders) <= set(miters.ENCODERS):
        parser.error(f"the encoders are {', '.join(miters.ENCODERS)}")
    return options


def main() -> int:
    options = parse_options()
    solvers = command_line.pick_solvers(["ben-jose", *options.peers],
                                        [ben_jose("ben-jose", options.ben_jose), *PEERS])
    log = RunLog(options.tsv)
    table: Table | None = None
    rows: list[dict[str, Run]] = []
    faults: list[str] = []
    for circuit in options.circuits:
        runs = measure(circuit, solvers, options)
        rows.append(runs)
        faults += faults_in(circuit, runs)
        for name, run in runs.items():
            log.add(circuit.stem, options.seed, name, run)
        table = table or Table(["circuit", "answer", *runs], name_width=16, cell_width=6)
        answer = next((run.answer.value for run in runs.values() if run.solved), "-")
        table.add([circuit.stem, answer,
                   *(figure(run.seconds) if run.solved else "-" for run in runs.values())])
    assert table is not None
    table.add(["solved", "", *(str(sum(row[name].solved for row in rows)) for name in rows[0])])
    ratios = []
    for name in rows[0]:
        both = [row for row in rows if row[name].solved and row["abc"].solved]
        peer_total = sum(row["abc"].seconds for row in both)
        ratios.append(sum(row[name].seconds for row in both) / peer_total if peer_total else None)
    table.add(["total over ABC's", "", *map(figure, ratios)])
    for fault in faults:
        print(fault)
    return command_line.WRONG_ANSWER_STATUS if faults else 0


if __name__ == "__main__":
    command_line.run_command(main)
