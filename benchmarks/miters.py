"""Makes the miter of a circuit and its synthesised form, with Debian's berkeley-abc and yosys."""
from __future__ import annotations

import random
import shutil
import subprocess
from pathlib import Path

from formulas import Formula, read_formula

ABC = "berkeley-abc"
SCRIPTS = {
    "dc2": "dc2",
    "resyn2": "balance; rewrite; refactor; balance; rewrite; rewrite -z; balance; refactor -z; "
              "rewrite -z; balance",
    "luts": "if -K 6; mfs2; strash",
    "cells": "dch; if -K 6; strash; balance",
}
ENCODERS = ("cuts", "wide-cuts", "gates", "one-sided", "yosys")
# The files that synthesise() leaves in its folder.
ORIGINAL, SYNTHESISED = "original.aig", "synthesised.aig"


def run_tool(command: list[str], folder: Path, product: str) -> Path:
    """ABC's exit status is 0 after an error too, so it is the file that counts."""
    made = folder / product
    made.unlink(missing_ok=True)
    ended = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if not made.exists():
        last_lines = (ended.stdout + ended.stderr).strip().splitlines()[-1:]
        raise ValueError(f"{command[0]} wrote no {product}: {''.join(last_lines)}")
    return made


def abc(script: str, folder: Path, product: str) -> Path:
    return run_tool([ABC, "-c", f"{script} {product}"], folder, product)


def synthesise(circuit: Path, script: str, folder: Path) -> None:
    shutil.copyfile(circuit, folder / ORIGINAL)
    abc(f"read {ORIGINAL}; {SCRIPTS[script]}; write", folder, SYNTHESISED)


def plant_wrong_gate(folder: Path, seed: int) -> None:
    """Negates one input of one AND. The circuit may still compute the same."""
    blif = abc(f"read {SYNTHESISED}; write", folder, "wrong.blif")
    lines = blif.read_text().splitlines()
    rows = [place for place, line in enumerate(lines) if line[:2] in ("00", "01", "10", "11")]
    place = random.Random(seed).choice(rows)
    lines[place] = "10"[int(lines[place][0])] + lines[place][1:]
    blif.write_text("\n".join(lines) + "\n")
    abc("read wrong.blif; strash; write", folder, SYNTHESISED)


def encode_miter(encoder: str, folder: Path) -> Formula:
    miter = f"miter -n {ORIGINAL} {SYNTHESISED}"
    if encoder == "cuts":
        return read_formula(abc(f"{miter}; write_cnf", folder, "miter.cnf"))
    if encoder == "wide-cuts":
        return read_formula(abc(f"{miter}; &get; &write_cnf", folder, "miter.cnf"))
    if encoder == "yosys":
        abc(f"{miter}; write_aiger -s", folder, "miter.aig")
        # It writes the formula before it tries it, and gives that up after a second.
        script = ("read_aiger miter.aig; opt_clean; "
                  "sat -prove miter 0 -timeout 1 -dump_cnf miter.cnf")
        return read_formula(run_tool(["yosys", "-q", "-p", script], folder, "miter.cnf"))
    blif = abc(f"{miter}; write", folder, "miter.blif")
    return gate_clauses(blif.read_text(), one_sided=encoder == "one-sided")


def gate_clauses(blif: str, one_sided: bool) -> Formula:
    """Tseitin's encoding, or Plaisted and Greenbaum's, of a circuit in which each gate is one row
    and follows those that it reads. The last gate is asserted."""
    numbers: dict[str, int] = {}
    gates: list[tuple[int, list[int]]] = []
    lines = [line.split() for line in blif.replace("\\\n", " ").splitlines()]
    for words, row in zip(lines, lines[1:]):
        if words[:1] == [".names"]:
            *inputs, output = (numbers.setdefault(name, len(numbers) + 1) for name in words[1:])
            signs = row[0] if inputs else ""
            gates.append((output if row[-1] == "1" else -output,
                          [wire if sign == "1" else -wire for wire, sign in zip(inputs, signs)]))
    needed = {abs(gates[-1][0])}
    clauses = [list(needed)]
    for output, inputs in reversed(gates):
        if output in needed or not one_sided:
            clauses += [[-output, wire] for wire in inputs]
            needed.update(inputs)
        if -output in needed or not one_sided:
            clauses.append([output, *(-wire for wire in inputs)])
            needed.update(-wire for wire in inputs)
    return Formula(len(numbers), clauses)
