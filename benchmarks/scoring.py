"""Judges the answers to one formula, and sums up the times over all formulas."""
from __future__ import annotations

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from formulas import Formula, formula_name
from solvers import Answer, Run, Solver


def read_answers(path: Path) -> dict[str, Answer]:
    """Takes the lines that start with a file's name and SAT or UNSAT, and skips the rest."""
    answers: dict[str, Answer] = {}
    for line in path.read_text(encoding="utf-8-sig").splitlines():
        words = [word.strip() for word in line.split("\t" if "\t" in line else None)]
        if len(words) >= 2 and words[1].upper() in ("SAT", "UNSAT"):
            answers[formula_name(Path(words[0]))] = Answer(words[1].upper())
    if not answers:
        raise ValueError(f"{path}: no line has the form 'NAME SAT' or 'NAME UNSAT'")
    return answers


@dataclass
class Results:
    """All runs on one formula and its disguises."""

    name: str
    expected: Answer | None = None
    runs: dict[str, list[Run]] = field(default_factory=dict)
    model_found: bool = False
    bad_models: set[str] = field(default_factory=set)

    def add(self, solver: Solver, formula: Formula, run: Run) -> None:
        if run.answer is Answer.SAT and solver.gives_models:
            if formula.is_satisfied_by(run.model):
                self.model_found = True
            else:
                self.bad_models.add(solver.name)
        run.model.clear()
        self.runs.setdefault(solver.name, []).append(run)

    def solvers_saying(self, answer: Answer) -> set[str]:
        return {name for name, runs in self.runs.items() if any(r.answer is answer for r in runs)}

    def answer(self) -> Answer:
        """A checked model outranks the answers file, and that outranks the solvers' word."""
        if self.model_found:
            return Answer.SAT
        if self.expected:
            return self.expected
        claims = [claim for claim in (Answer.SAT, Answer.UNSAT)
                  if self.solvers_saying(claim) - self.bad_models]
        return claims[0] if len(claims) == 1 else Answer.UNKNOWN

    def wrong_answers(self) -> dict[str, str]:
        """What is wrong, for each solver at fault."""
        truth = self.answer()
        faults = {
            solver: f"says {claim.value}, but " + (
                "another run disagrees" if truth is Answer.UNKNOWN else f"it is {truth.value}")
            for claim in (Answer.SAT, Answer.UNSAT) if claim is not truth
            for solver in self.solvers_saying(claim)}
        faults.update(dict.fromkeys(self.bad_models, "gives a model that fails the formula"))
        if self.model_found and self.expected is Answer.UNSAT:
            faults["the answers file"] = "says UNSAT, but there is a model"
        return faults

    def times(self, solver: str) -> list[float]:
        """Infinite for a run with no answer, and for all runs of a solver that was wrong."""
        right = solver not in self.wrong_answers()
        return [run.seconds if right and run.solved else math.inf for run in self.runs[solver]]

    def median_time(self, solver: str) -> float:
        return statistics.median(self.times(solver))


def par2(results: Sequence[Results], solver: str, time_limit: float) -> float:
    """The mean time of a run, where one with no answer counts as twice the limit."""
    return statistics.fmean(
        min(seconds, 2 * time_limit) for formula in results for seconds in formula.times(solver))


def par2_ratio(results: Sequence[Results], solver: str, other: str,
               time_limit: float) -> float | None:
    """`solver`'s PAR-2 over `other`'s, if there is anything to divide by."""
    theirs = par2(results, other, time_limit) if results else 0
    return par2(results, solver, time_limit) / theirs if theirs else None


def solved_slowly(results: Sequence[Results], solver: str, seconds: float) -> list[Results]:
    """The formulas that `solver` solves, in a median time of over `seconds`."""
    return [formula for formula in results if seconds < formula.median_time(solver) < math.inf]


def lost_to(results: Sequence[Results], solver: str, other: str) -> list[str]:
    """The names of the formulas that, in the median, `other` solves and `solver` does not."""
    return [formula.name for formula in results
            if formula.median_time(other) < formula.median_time(solver) == math.inf]


def time_ratios(results: Sequence[Results], solver: str, other: str) -> list[tuple[float, str]]:
    """`solver`'s median time over `other`'s, and the name, for each formula that both solve."""
    pairs = [(formula.median_time(solver), formula.median_time(other), formula.name)
             for formula in results]
    return [(mine / theirs, name) for mine, theirs, name in pairs
            if 0 < mine < math.inf and 0 < theirs < math.inf]
