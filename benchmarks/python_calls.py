#!/usr/bin/env python3
"""Times the Python package: a large easy formula beside pycosat, and small calls beside C.

Run it with the Python that has pycosat, and with the build's `python` folder on PYTHONPATH. Each
figure is the best of several runs, in processor seconds, and the two sides take turns.
"""
from __future__ import annotations

import argparse
import importlib
import random
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import command_line
from ben_jose import Solver
from tables import Table, figure

Clauses = list[list[int]]
# Its seconds, and its answer.
Timed = Callable[[], tuple[float, int]]


def random_clauses(draw: random.Random, variables: int, count: int, length: int) -> Clauses:
    return [[draw.choice((1, -1)) * draw.randint(1, variables) for _ in range(length)]
            for _ in range(count)]


def timed(work: Callable[[], int]) -> Timed:
    def run() -> tuple[float, int]:
        start = time.process_time()
        answer = work()
        return time.process_time() - start, answer
    return run


def solve_all(clauses: Clauses, one_by_one: bool) -> int:
    with Solver(None if one_by_one else clauses) as solver:
        for clause in clauses if one_by_one else ():
            solver.add_clause(clause)
        return solver.solve() and solver.get_model() is not None


def solve_each(clauses: Clauses, pairs: Clauses) -> int:
    models = 0
    with Solver(clauses) as solver:
        for pair in pairs:
            if solver.solve(pair):
                models += solver.get_model() is not None
            else:
                solver.get_core()
    return models


def solve_each_in_c(program: str, clauses: Clauses, pairs: Clauses) -> tuple[float, int]:
    with tempfile.TemporaryDirectory() as folder:
        formula = Path(folder, "formula.cnf")
        Solver(clauses).write_clauses(formula)
        text = "\n".join(f"{one} {other}" for one, other in pairs)
        seconds, models = subprocess.run([program, formula], input=text, capture_output=True,
                                         text=True, check=True).stdout.split()
    return float(seconds), int(models)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--in-c", default=str(command_line.BUILT_PROGRAM.with_name("bench-calls")),
                        metavar="PROGRAM", help="default: build/bin/bench-calls")
    parser.add_argument("--repeats", type=command_line.positive_count, default=3, metavar="N")
    options = parser.parse_args()
    pycosat = importlib.import_module("pycosat")
    draw = random.Random(1)
    table = Table(["work", "ben_jose", "peer", "ratio"], 57, 8)

    def compare(name: str, ours: Timed, theirs: Timed) -> bool:
        runs = [(ours(), theirs()) for _ in range(options.repeats)]
        own, other = (min(side)[0] for side in zip(*runs))
        table.add([name, *map(figure, (own, other, own / other))])
        return all(one[1] == another[1] for one, another in runs)

    agree = True
    for variables, length in ((500_000, 3), (50_000, 8)):
        large = random_clauses(draw, variables, 1_000_000, length)
        for way, one_by_one in (("at once", False), ("one by one", True)):
            agree &= compare(f"1,000,000 clauses of {length} in {variables:,} variables, {way}",
                             timed(lambda: solve_all(large, one_by_one)),
                             timed(lambda: isinstance(pycosat.solve(large), list)))
    for variables in (10, 100):
        small = random_clauses(draw, variables, 2 * variables, 3)
        pairs = random_clauses(draw, variables, 100_000, 2)
        agree &= compare(f"100,000 calls on {variables} variables, beside C",
                         timed(lambda: solve_each(small, pairs)),
                         lambda: solve_each_in_c(options.in_c, small, pairs))
    return 0 if agree else command_line.WRONG_ANSWER_STATUS


if __name__ == "__main__":
    command_line.run_command(main)
