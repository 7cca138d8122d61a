"""Formulas for the benchmarks: reading, disguising, writing and the model check.

None of this uses the solver's own code, so that it can judge the solver's answers.
"""
from __future__ import annotations

import bz2
import gzip
import lzma
import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

DECOMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    ".xz": lzma.decompress,
    ".gz": gzip.decompress,
    ".bz2": bz2.decompress,
}


@dataclass(frozen=True)
class Formula:
    variables: int
    clauses: list[list[int]]

    def disguised(self, seed: int) -> Formula:
        """The same formula with variables renamed, signs flipped and everything reordered."""
        chance = random.Random(seed)
        names = chance.sample(range(1, self.variables + 1), self.variables)
        images = [name if chance.getrandbits(1) else -name for name in names]
        # Negative literals index from the end.
        image_of = [0] + images + [-image for image in reversed(images)]
        clauses = [[image_of[literal] for literal in clause] for clause in self.clauses]
        chance.shuffle(clauses)
        for clause in clauses:
            chance.shuffle(clause)
        return Formula(self.variables, clauses)

    def is_satisfied_by(self, model: Iterable[int]) -> bool:
        true = set(model)
        consistent = not any(-literal in true for literal in true)
        return consistent and not any(true.isdisjoint(clause) for clause in self.clauses)

    def write(self, path: Path) -> None:
        with path.open("w", encoding="ascii") as out:
            out.write(f"p cnf {self.variables} {len(self.clauses)}\n")
            out.writelines(" ".join([*map(str, clause), "0\n"]) for clause in self.clauses)


def formula_name(path: Path) -> str:
    """The file's name without a compression suffix."""
    return path.stem if path.suffix in DECOMPRESSORS else path.name


def find_formulas(paths: Iterable[Path]) -> list[Path]:
    """The files among `paths`, and the .cnf files anywhere under the folders."""
    found: list[Path] = []
    for path in paths:
        if path.is_dir():
            found += sorted(f for f in path.rglob("*") if formula_name(f).endswith(".cnf"))
        else:
            found.append(path)
    return found


def read_formula(path: Path) -> Formula:
    """Raises ValueError if the file cannot be read, or is not whole."""
    try:
        return parse_dimacs(DECOMPRESSORS.get(path.suffix, bytes)(path.read_bytes()))
    except (OSError, EOFError, lzma.LZMAError, ValueError) as error:
        raise ValueError(f"{path}: {error}") from error


def parse_dimacs(text: bytes) -> Formula:
    header: list[bytes] = []
    clauses: list[list[int]] = []
    clause: list[int] = []
    for line in text.splitlines():
        start = line.lstrip()[:1].lower()
        if start == b"%":
            break
        if start == b"p":
            header = line.lower().split()
        elif start != b"c":
            for literal in map(int, line.split()):
                if literal:
                    clause.append(literal)
                else:
                    clauses.append(clause)
                    clause = []
    if len(header) != 4 or header[1] != b"cnf":
        raise ValueError("there is no 'p cnf' header")
    variables = int(header[2])
    if clause or len(clauses) != int(header[3]):
        raise ValueError("the clauses are not as many as the header declares")
    if any(abs(literal) > variables for literals in clauses for literal in literals):
        raise ValueError("a literal is beyond the header's count")
    return Formula(variables, clauses)
