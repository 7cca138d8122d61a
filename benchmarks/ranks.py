#!/usr/bin/env python3
"""Measures ben-jose-mpi on this machine. Each run starts on an empty skeleton.

speed: the wall time of ben-jose and of each number of ranks, mpirun's start included.
resume: kills all ranks halfway through a job, runs it again, and counts what is done twice.
log: writes one job's cube times and message sizes, for simulate_ranks.py.

The exit status is 1 if the answers to a formula differ.
"""
from __future__ import annotations

import argparse
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

from command_line import (BUILT_PROGRAM, WRONG_ANSWER_STATUS, comma_list, positive_count,
                          positive_number, run_command)
from mpi_jobs import CUBE_LINE, cubes_in, started
from tables import Table, figure

ANSWERS = {10: "SAT", 20: "UNSAT"}
# Stands for ben-jose among the numbers of ranks.
PLAIN = 0


@dataclass(frozen=True)
class Outcome:
    seconds: float
    answer: str | None
    lines: list[str]

    def counter(self, name: str) -> int:
        return next((int(line.split()[2]) for line in self.lines if f" {name} " in line), 0)


class Runner:
    def __init__(self, options: argparse.Namespace) -> None:
        self.folder: Path = options.programs.resolve()
        self.limit: float = options.time_limit

    def run(self, formula: Path, ranks: int, root: Path | None = None,
            kill_after: float | None = None) -> Outcome:
        with tempfile.TemporaryDirectory() as scratch:
            arguments = ["-nv", "--root", str(root or scratch), "--time-limit", str(self.limit),
                         "--set", "trace_cubes=1", str(formula.resolve())]
            start = time.perf_counter()
            if ranks == PLAIN:
                done = subprocess.run([self.folder / "ben-jose", *arguments], capture_output=True,
                                      check=False)
                return Outcome(time.perf_counter() - start, ANSWERS.get(done.returncode), [])
            command = [str(self.folder / "ben-jose-mpi"), *arguments]
            with started(ranks, command, Path(scratch), 2 * self.limit + 10) as job:
                killer = threading.Timer(kill_after or threading.TIMEOUT_MAX, job.kill_ranks)
                killer.start()
                try:
                    output, _ = job.process.communicate()
                finally:
                    killer.cancel()
            return Outcome(time.perf_counter() - start, ANSWERS.get(job.process.returncode),
                           output.splitlines(keepends=True))


def rank_counts(text: str) -> list[int]:
    return [positive_count(word) for word in comma_list(text)]


def name_width(options: argparse.Namespace) -> int:
    return max(len(formula.name) for formula in options.formulas)


def measure_speed(runner: Runner, options: argparse.Namespace) -> bool:
    first, *others = options.ranks
    table = Table(["formula", "answer", "ben-jose", *(f"-n {ranks}" for ranks in options.ranks),
                   *(f"{first} over {ranks}" for ranks in others),
                   f"ben-jose over {options.ranks[-1]}"],
                  name_width(options), 6)
    agree = True
    for formula in options.formulas:
        runs: dict[int, list[Outcome]] = {ranks: [] for ranks in (PLAIN, *options.ranks)}
        for _ in range(options.repeats):
            for ranks, outcomes in runs.items():
                outcomes.append(runner.run(formula, ranks))
        answers = {run.answer for outcomes in runs.values() for run in outcomes if run.answer}
        agree &= len(answers) <= 1
        times = {ranks: statistics.median(run.seconds if run.answer else float("inf")
                                          for run in outcomes)
                 for ranks, outcomes in runs.items()}
        ratios = [times[first] / times[ranks] for ranks in others]
        ratios.append(times[PLAIN] / times[options.ranks[-1]])
        table.add([formula.name, " ".join(sorted(answers)) or "-", *map(figure, times.values()),
                   *(figure(ratio or None) for ratio in ratios)])
    return agree


def measure_resuming(runner: Runner, options: argparse.Namespace) -> bool:
    """What is redone is the work of the cubes that the killed job logged as finished, less that of
    the cubes that the second run found in the skeleton. The extra time is that of both runs over
    the whole one, so it also has a second start and the cubes that were under way."""
    ranks = options.ranks[-1]
    table = Table(["formula", "whole run", "killed at", "second run", "cubes finished",
                   "% redone", "% extra time"], name_width(options))
    agree = True
    for formula in options.formulas:
        whole = runner.run(formula, ranks)
        for _ in range(options.repeats):
            with tempfile.TemporaryDirectory() as root:
                killed = runner.run(formula, ranks, Path(root), whole.seconds / 2)
                second = runner.run(formula, ranks, Path(root))
            agree &= second.answer == whole.answer
            finished = [cube.ticks for cube in cubes_in(killed.lines) if cube.answered]
            kept = second.counter("cubes_resumed_work")
            redone = max(0, 1 - kept / sum(finished)) if finished else None
            extra = (killed.seconds + second.seconds) / whole.seconds - 1
            table.add([formula.name, *(figure(run.seconds) for run in (whole, killed, second)),
                       str(len(finished)), "-" if redone is None else f"{100 * redone:.1f}",
                       f"{100 * extra:.0f}"])
    return agree


def write_log(runner: Runner, options: argparse.Namespace) -> bool:
    for formula in options.formulas:
        run = runner.run(formula, options.ranks[-1])
        sys.stdout.writelines(line for line in run.lines if line.startswith(CUBE_LINE))
        print(f"{formula.name}: {run.answer or 'no answer'} in {run.seconds:.1f} s",
              file=sys.stderr)
    return True


def main() -> int:
    measures = {"speed": measure_speed, "resume": measure_resuming, "log": write_log}
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("measure", choices=measures)
    parser.add_argument("formulas", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--ranks", type=rank_counts, default=[1, 2], metavar="N,...",
                        help="resume and log take the last (default: 1,2)")
    parser.add_argument("--repeats", type=positive_count, default=1, metavar="N",
                        help="speed gives the median of so many runs, taken in turns (default: 1)")
    parser.add_argument("--time-limit", type=positive_number, default=600, metavar="SECONDS",
                        help="for each run (default: 600)")
    parser.add_argument("--programs", type=Path, default=BUILT_PROGRAM.parent, metavar="FOLDER",
                        help="where ben-jose and ben-jose-mpi are (default: build/bin)")
    options = parser.parse_args()
    for path in (*options.formulas, options.programs / "ben-jose-mpi"):
        if not path.is_file():
            parser.error(f"there is no file {path}")
    return 0 if measures[options.measure](Runner(options), options) else WRONG_ANSWER_STATUS


if __name__ == "__main__":
    run_command(main)
