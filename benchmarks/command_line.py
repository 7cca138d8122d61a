"""The options and the set-up that the benchmark commands share."""
from __future__ import annotations

import argparse
import math
import shutil
import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from processes import Limit
from scoring import Results
from solvers import Answer, Solver

BUILT_PROGRAM = Path(__file__).resolve().parent.parent / "build" / "bin" / "ben-jose"
WRONG_ANSWER_STATUS = 1
# As argparse has it.
USAGE_STATUS = 2


def positive_number(text: str) -> float:
    value = float(text)
    if not 0 < value < math.inf:
        raise ValueError(text)
    return value


def count(text: str) -> int:
    if not text.isdigit():
        raise ValueError(text)
    return int(text)


def positive_count(text: str) -> int:
    if count(text) == 0:
        raise ValueError(text)
    return int(text)


def comma_list(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def make_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument(
        "--ben-jose", metavar="PROGRAM",
        default=str(BUILT_PROGRAM) if BUILT_PROGRAM.exists() else "ben-jose",
        help="the program to measure (default: build/bin/ben-jose, else the one on PATH)")
    parser.add_argument("--time-limit", type=positive_number, default=10, metavar="SECONDS",
                        help="for each run (default: 10)")
    parser.add_argument("--cpu", action="store_true",
                        help="measure and limit processor time instead of wall time")
    parser.add_argument("--seed", type=count, default=1, help="of the first disguise (default: 1)")
    parser.add_argument("--tsv", type=Path, metavar="FILE", help="write every run's figures there")
    return parser


def limit_of(options: argparse.Namespace) -> Limit:
    return Limit(options.time_limit, options.cpu)


def pick_solvers(names: Sequence[str], known: Sequence[Solver]) -> list[Solver]:
    by_name = {solver.name: solver for solver in known}
    for name in names:
        if name not in by_name:
            raise ValueError(f"there is no solver '{name}'; there are {', '.join(by_name)}")
        for program, *_ in by_name[name].pipeline:
            if not shutil.which(program):
                raise ValueError(f"{name} needs the program {program}, which was not found")
    return [by_name[name] for name in dict.fromkeys(names)]


def print_faults(results: Sequence[Results]) -> None:
    for formula in results:
        for solver, runs in formula.runs.items():
            for failure in sorted({run.failure for run in runs if run.failure}):
                print(f"\nerror: {formula.name}: {solver}: {failure}")
        for solver, fault in sorted(formula.wrong_answers().items()):
            print(f"\nWRONG: {formula.name}: {solver} {fault}")


def report_faults(results: Sequence[Results]) -> int:
    """Prints them, and gives the exit status of a command for which a failed run counts too."""
    print_faults(results)
    at_fault = any(each.wrong_answers() or each.solvers_saying(Answer.ERROR) for each in results)
    return WRONG_ANSWER_STATUS if at_fault else 0


def run_command(main: Callable[[], int]) -> None:
    # As an exception, the signal ends the running solver and removes the scratch files.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except (OSError, ValueError) as error:
        print(f"{Path(sys.argv[0]).name}: {error}", file=sys.stderr)
        sys.exit(USAGE_STATUS)
