#!/usr/bin/env python3
"""Runs formulas through Ben-Jose and its peers, one at a time, and checks every answer.

Ben-Jose has three configurations:
  ben-jose     the defaults, on an empty skeleton
  only-deduc   no training
  trained      a new disguise, on the skeleton that the ben-jose run left

The exit status is 1 if any answer is wrong.
"""
from __future__ import annotations

import argparse
import math
import shlex
import statistics
import tempfile
from collections.abc import Sequence
from pathlib import Path

import command_line
from formulas import Formula, find_formulas, formula_name, read_formula
from processes import Limit
from scoring import Results, lost_to, par2, par2_ratio, read_answers, solved_slowly, time_ratios
from solvers import FILE, PEERS, Answer, Solver, ben_jose, solve
from tables import RunLog, Table, figure

UNTRAINED = "ben-jose"
TRAINED = "trained"
# Keeps the trained run's disguise apart from all the others.
TRAINED_SEED_OFFSET = 1_000_000


def named_words(text: str) -> tuple[str, list[str]]:
    name, equals, words = text.partition("=")
    if not name or not equals or not words.strip():
        raise argparse.ArgumentTypeError(f"'{text}' does not have the form NAME=WORDS")
    return name, shlex.split(words)


def parse_options() -> argparse.Namespace:
    parser = command_line.make_parser(__doc__)
    parser.add_argument("paths", type=Path, nargs="+", metavar="PATH",
                        help="a formula or a folder of them: .cnf, plain or as .xz, .gz or .bz2")
    parser.add_argument(
        "--solvers", type=command_line.comma_list, metavar="A,B",
        help=f"from {UNTRAINED}, only-deduc, {TRAINED}, {', '.join(p.name for p in PEERS)} "
             f"(default: {UNTRAINED} and the peers on PATH); ratios are of the first to the others")
    parser.add_argument("--config", type=named_words, action="append", default=[],
                        metavar="NAME=OPTIONS", help="also run Ben-Jose with these options")
    parser.add_argument("--peer", type=named_words, action="append", default=[],
                        metavar="NAME=COMMAND", help="also run this command on each formula")
    parser.add_argument("--disguises", type=command_line.count, default=0, metavar="N",
                        help="run N disguises of each formula, not the formula as written")
    parser.add_argument("--repeats", type=command_line.positive_count, default=1, metavar="N",
                        help="run each formula or disguise N times, the solvers in turn")
    parser.add_argument("--over", type=command_line.positive_number, metavar="SECONDS",
                        help="also compare with each other solver on just the formulas that it "
                             "solves in over this time")
    parser.add_argument("--answers", type=Path, metavar="FILE",
                        help="the known answers, as lines of a file's name and SAT or UNSAT")
    return parser.parse_args()


def chosen_solvers(options: argparse.Namespace) -> list[Solver]:
    program = options.ben_jose
    known = [ben_jose(UNTRAINED, program), ben_jose("only-deduc", program, "--only-deduc"),
             ben_jose(TRAINED, program), *PEERS]
    added = [ben_jose(name, program, *words) for name, words in options.config]
    added += [Solver(name, [words if FILE in words else [*words, FILE]])
              for name, words in options.peer]
    names = options.solvers or [UNTRAINED, *(peer.name for peer in PEERS if peer.is_installed())]
    if TRAINED in names:
        names = [*names, UNTRAINED]
    return command_line.pick_solvers(names + [solver.name for solver in added], known + added)


def run_solvers(solvers: Sequence[Solver], original: Formula, seed: int | None, limit: Limit,
                results: Results, log: RunLog) -> None:
    """The formula is written out afresh, since not every peer reads every dialect of DIMACS."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "formula.cnf"
        formula = original if seed is None else original.disguised(seed)
        formula.write(path)
        roots = {solver.name: Path(folder) / str(place) for place, solver in enumerate(solvers)}
        for solver in sorted(solvers, key=lambda solver: solver.name == TRAINED):
            if solver.name == TRAINED:
                roots[TRAINED] = roots[UNTRAINED]
                seed = TRAINED_SEED_OFFSET + (seed or 0)
                formula = original.disguised(seed)
                formula.write(path)
            run = solve(solver, path, limit, roots[solver.name])
            results.add(solver, formula, run)
            log.add(results.name, seed, solver.name, run)


def formula_row(results: Results, solvers: Sequence[Solver]) -> list[str]:
    row = [results.name, results.answer().value]
    for solver in solvers:
        runs = results.runs[solver.name]
        if solver.name in results.wrong_answers():
            row.append("WRONG")
        elif solver.name in results.solvers_saying(Answer.ERROR):
            row.append("error")
        else:
            row.append(figure(results.median_time(solver.name)))
        if solver.trains:
            laps = [run.counters["laps"] for run in runs if "laps" in run.counters]
            row.append(str(statistics.median_high(laps)) if laps else "-")
    return row


def print_totals(results: Sequence[Results], names: Sequence[str], limit: Limit) -> None:
    table = Table(["solver", "runs solved", "PAR-2 (s)", "peak MB"], max(map(len, names)))
    for name in names:
        times = [seconds for formula in results for seconds in formula.times(name)]
        peaks = [run.peak_mb for formula in results for run in formula.runs[name] if run.peak_mb]
        table.add([name, f"{sum(map(math.isfinite, times))}/{len(times)}",
                   figure(par2(results, name, limit.seconds)), figure(max(peaks, default=None))])


def print_ratios(results: Sequence[Results], names: Sequence[str], limit: Limit) -> None:
    first, *others = names
    print(f"\nThe time of {first} over that of each other solver; below 1, {first} is faster.\n"
          "The mean and the worst are over the formulas that both solve.\n")
    longest_name = max(len(formula.name) for formula in results)
    table = Table(["solver", "PAR-2", "geometric mean", "worst", "on".rjust(longest_name)],
                  max(map(len, others)), len("0.0001"))
    for other in others:
        ratios = time_ratios(results, first, other)
        mean = statistics.geometric_mean(ratio for ratio, _ in ratios) if ratios else None
        worst, worst_formula = max(ratios, default=(math.inf, "-"))
        table.add([other, figure(par2_ratio(results, first, other, limit.seconds)), figure(mean),
                   figure(worst), worst_formula])
    for other in others:
        if lost := lost_to(results, first, other):
            print(f"\nSolved by {other} and not by {first}: {', '.join(lost)}")


def print_slow_ratios(results: Sequence[Results], names: Sequence[str], limit: Limit,
                      over: float) -> None:
    first, *others = names
    print(f"\nThe same, on the formulas that the other solver solves in over {over:g} s.\n")
    table = Table(["solver", "formulas", "PAR-2"], max(map(len, others)), len("0.0001"))
    for other in others:
        slow = solved_slowly(results, other, over)
        table.add([other, str(len(slow)), figure(par2_ratio(slow, first, other, limit.seconds))])


def main() -> int:
    options = parse_options()
    solvers = chosen_solvers(options)
    limit = command_line.limit_of(options)
    paths = find_formulas(options.paths)
    if not paths:
        raise ValueError("no .cnf files were found")
    answers = read_answers(options.answers) if options.answers else {}
    seeds: Sequence[int | None] = range(options.seed, options.seed + options.disguises) or [None]
    seeds = [*seeds] * options.repeats
    log = RunLog(options.tsv)

    print(f"Seconds of {'processor' if limit.on_cpu else 'wall'} time"
          + (f", the median of {len(seeds)} runs" if len(seeds) > 1 else "")
          + (f" on {options.disguises} disguises" if options.disguises > 1 else "")
          + f". A dash is no answer in {limit.seconds:g} s.\n")
    titles = ["formula", "answer"]
    for solver in solvers:
        titles += [solver.name, "laps"] if solver.trains else [solver.name]
    table = Table(titles, max(len(formula_name(path)) for path in paths), len("unknown"))
    results: list[Results] = []
    for path in paths:
        original = read_formula(path)
        results.append(Results(formula_name(path), answers.get(formula_name(path))))
        for seed in seeds:
            run_solvers(solvers, original, seed, limit, results[-1], log)
        table.add(formula_row(results[-1], solvers))

    names = [solver.name for solver in solvers]
    print()
    print_totals(results, names, limit)
    if len(names) > 1:
        print_ratios(results, names, limit)
        if options.over:
            print_slow_ratios(results, names, limit, options.over)
    command_line.print_faults(results)
    wrong = any(formula.wrong_answers() for formula in results)
    return command_line.WRONG_ANSWER_STATUS if wrong else 0


if __name__ == "__main__":
    command_line.run_command(main)
