#!/usr/bin/env python3
"""Simulates ben-jose-mpi on more ranks than there are cores, from the log of a real job.

The log is that of `ranks.py log`, or of any run on several ranks with --set trace_cubes=1. Its
cubes go out in their logged order, each to the first idle rank. Rank 0 spends each cube's measured
coordination time on it, and the time that its bytes take on rank 0's one link. It solves cubes too,
but coordination comes first. Not simulated: starting the ranks, the whole formula's solve, passed
lemmas, and splitting a long cube for idle ranks. The speed-up is over solving the same cubes in
turn, with nothing else to do.
"""
from __future__ import annotations

import argparse
import heapq
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from command_line import comma_list, positive_count, positive_number, run_command
from mpi_jobs import Cube, cubes_in
from tables import Table, figure

# As in library/cubes/pacing.cpp, where cubes grow until rank 0 needs half of its time for them.
COORDINATION_SLACK = 2


@dataclass(frozen=True)
class Network:
    # One way, with the wait until the other side next polls.
    latency: float
    bytes_per_second: float


@dataclass(frozen=True)
class Task:
    solving: float
    coordinating: float
    size: float


@dataclass(frozen=True)
class Prediction:
    seconds: float
    coordinating: float
    transferring: float


def tasks_of(cubes: Sequence[Cube]) -> list[Task]:
    """A cube that rank 0 solved itself was never sent, so it gets the others' mean size."""
    sizes = [cube.bytes_out + cube.bytes_back for cube in cubes if cube.rank != 0]
    if not sizes:
        raise ValueError("the log has no cube of a rank other than 0")
    usual = statistics.mean(sizes)
    return [Task(cube.solving_seconds, cube.coordinating_seconds,
                 cube.bytes_out + cube.bytes_back if cube.rank != 0 else usual) for cube in cubes]


def regrouped(tasks: Sequence[Task], length: int, ranks: int) -> list[Task]:
    """A job `length` times as long, in cubes as much larger as keeps rank 0 half idle. Their times
    are taken to spread as the measured ones do, and their other costs to stay the same."""
    solving = sum(task.solving for task in tasks)
    coordinating = sum(task.coordinating for task in tasks)
    growth = max(1.0, COORDINATION_SLACK * (ranks - 1) * coordinating / solving)
    chosen = [tasks[at % len(tasks)] for at in range(max(1, round(length * len(tasks) / growth)))]
    scale = length * solving / sum(task.solving for task in chosen)
    return [Task(task.solving * scale, task.coordinating, task.size) for task in chosen]


def simulate(tasks: Sequence[Task], ranks: int, network: Network) -> Prediction:
    # When each rank above 0 is idle again, and when rank 0 is done with its own cube.
    idle_at = [0.0] * (ranks - 1)
    own_cube_ends = 0.0
    clock = transferring = 0.0
    for task in tasks:
        is_remote = bool(idle_at) and idle_at[0] <= own_cube_ends
        transfer = task.size / network.bytes_per_second if is_remote else 0
        start = max(clock, idle_at[0] if is_remote else own_cube_ends)
        clock = start + task.coordinating + transfer
        transferring += transfer
        if is_remote:
            heapq.heapreplace(idle_at, clock + 2 * network.latency + task.solving)
            if own_cube_ends > start:
                own_cube_ends += clock - start
        else:
            own_cube_ends = clock + task.solving
    return Prediction(max([clock, own_cube_ends, *idle_at]),
                      sum(task.coordinating for task in tasks), transferring)


def limit_of(tasks: Sequence[Task], ranks: int, predicted: Prediction) -> str:
    """The largest of the lower bounds on the time."""
    bounds = {"solving": sum(task.solving for task in tasks) / ranks,
              "rank 0": predicted.coordinating, "its link": predicted.transferring,
              "longest cube": max(task.solving for task in tasks)}
    return max(bounds, key=bounds.__getitem__)


def counts(text: str) -> list[int]:
    return [positive_count(word) for word in comma_list(text)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("log", type=Path)
    parser.add_argument("--ranks", type=counts, default=[2, 64, 1024], metavar="N,...")
    parser.add_argument("--lengths", type=counts, default=[1], metavar="N,...",
                        help="above 1: a job so many times as long, with cubes grown to suit")
    parser.add_argument("--latency", type=positive_number, default=1, metavar="MS",
                        help="one way (default: 1)")
    parser.add_argument("--bandwidth", type=positive_number, default=1, metavar="GBIT/S",
                        help="of rank 0's link (default: 1)")
    options = parser.parse_args()
    try:
        with options.log.open(encoding="utf-8") as lines:
            measured = tasks_of(cubes_in(lines))
    except (OSError, ValueError, KeyError) as error:
        parser.error(f"{options.log}: {error}")
    network = Network(options.latency / 1e3, options.bandwidth * 1e9 / 8)

    times = [task.solving for task in measured]
    print(f"Measured: {len(times)} cubes, of {figure(1e3 * statistics.mean(times))} ms in the mean "
          f"and {figure(1e3 * max(times))} at most. Each took "
          f"{figure(1e3 * statistics.mean(task.coordinating for task in measured))} ms of rank 0 "
          f"and {figure(statistics.mean(task.size for task in measured) / 1e3)} kB.\n\nSimulated:")
    table = Table(["length", "ranks", "cubes", "seconds", "speed-up", "% of rank 0",
                   "  limited by"])
    for length in options.lengths:
        for ranks in options.ranks:
            tasks = measured if length == 1 else regrouped(measured, length, ranks)
            predicted = simulate(tasks, ranks, network)
            busy = (predicted.coordinating + predicted.transferring) / predicted.seconds
            table.add([str(length), str(ranks), str(len(tasks)), figure(predicted.seconds),
                       figure(length * sum(times) / predicted.seconds), f"{100 * busy:.0f}",
                       limit_of(tasks, ranks, predicted)])
    return 0


if __name__ == "__main__":
    run_command(main)
