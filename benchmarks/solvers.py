"""The solvers that the benchmarks know, and one run of one of them."""
from __future__ import annotations

import enum
import json
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from processes import Limit, Measurement, run_pipeline

# Stands for the formula's path in a command.
FILE = "{}"
# A clock may report no time at all, which neither a ratio nor a logarithmic axis can take.
SHORTEST_TIME = 1e-4


class Answer(str, enum.Enum):
    SAT = "SAT"
    UNSAT = "UNSAT"
    UNKNOWN = "unknown"
    ERROR = "error"


# What the SAT Competition asks for: a status line, and the exit status that goes with it.
ANSWERS = {
    ("s SATISFIABLE", 10): Answer.SAT,
    ("s UNSATISFIABLE", 20): Answer.UNSAT,
    ("s UNKNOWN", 0): Answer.UNKNOWN,
}


@dataclass(frozen=True)
class Solver:
    name: str
    pipeline: list[list[str]]
    # Ben-Jose takes --root and --stats.
    trains: bool = False
    # False where a preprocessor hands on a formula whose models need not fit the original.
    gives_models: bool = True

    def is_installed(self) -> bool:
        return all(shutil.which(command[0]) for command in self.pipeline)


PEERS = [
    Solver("cadical", [["cadical", "-q", FILE]]),
    Solver("kissat", [["kissat", "-q", FILE]]),
    Solver("satsuma-fix", [["satsuma", "fix", FILE], ["kissat", "-q"]], gives_models=False),
    Solver("satsuma-lex", [["satsuma", "lex", FILE], ["kissat", "-q"]]),
    Solver("cryptominisat5", [["cryptominisat5", "--verb", "0", FILE]]),
    Solver("lingeling", [["lingeling", FILE]]),
]


def ben_jose(name: str, program: str, *options: str) -> Solver:
    return Solver(name, [[program, *options, FILE]], trains=True)


@dataclass(frozen=True)
class Run:
    answer: Answer
    seconds: float
    peak_mb: float | None = None
    model: list[int] = field(default_factory=list)
    # Ben-Jose's laps, finds and saved.
    counters: dict[str, int] = field(default_factory=dict)
    # Why the answer is ERROR.
    failure: str = ""

    @property
    def solved(self) -> bool:
        return self.answer in (Answer.SAT, Answer.UNSAT)


COUNTERS = ("laps", "finds", "saved")


def solve(solver: Solver, formula: Path, limit: Limit, root: Path) -> Run:
    """Ben-Jose trains in `root`."""
    with tempfile.TemporaryDirectory() as folder:
        stats = Path(folder) / "stats.json"
        commands = [[str(formula) if word == FILE else word for word in command]
                    for command in solver.pipeline]
        if solver.trains:
            root.mkdir(parents=True, exist_ok=True)
            commands[0][1:1] = ["--root", str(root), "--stats", str(stats)]
        measured = run_pipeline(commands, limit, Path(folder))
        if measured.timed_out:
            return Run(Answer.UNKNOWN, measured.seconds)
        try:
            answer, model = parse_output(measured)
            figures = json.loads(stats.read_text()) if stats.exists() else {}
        except ValueError as error:
            return Run(Answer.ERROR, measured.seconds, failure=str(error))
        counters = {name: int(figures[name]) for name in COUNTERS if name in figures}
        return Run(answer, max(measured.seconds, SHORTEST_TIME), measured.peak_mb, model, counters)


def parse_output(measured: Measurement) -> tuple[Answer, list[int]]:
    lines = measured.output.splitlines()
    status_line = " ".join(line.strip() for line in lines if line.startswith("s "))
    answer = ANSWERS.get((status_line, measured.status))
    if answer is None:
        last_message = "".join(measured.messages.strip().splitlines()[-1:])
        raise ValueError(f"exit status {measured.status} after {status_line or 'no answer'}"
                         + (f": {last_message}" if last_message else ""))
    values = (int(word) for line in lines if line.startswith("v ") for word in line.split()[1:])
    return answer, [literal for literal in values if literal]
