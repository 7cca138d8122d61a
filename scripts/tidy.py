#!/usr/bin/env python3
"""Runs clang-tidy on C and C++ files, several times faster than one file at a time.

clang-tidy spends much of its time in the standard headers, once for each source. So sources that
have the same flags are joined into a few large ones, and findings are mapped back. They are joined
as text, since some checks skip included files. Sources whose private names clash are kept apart.
"""
from __future__ import annotations

import argparse
import json
import math
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

# This version looks for no findings in system headers, and so is a third faster than older ones.
PROGRAM = shutil.which("clang-tidy-22") or "clang-tidy"
CLANG_TIDY = [PROGRAM, "--quiet", f"--config-file={Path(__file__).parent.parent}/.clang-tidy"]
# The flags are GCC's, and so are the warnings that count. Errors go unlimited to show every clash.
EXTRA_FLAGS = ["--extra-arg=-w", "--extra-arg=-ferror-limit=0"]
# Most templates of the standard headers are never used. Leaving their bodies unread saves a quarter
# of the time. One of the project's is checked if a source instantiates it.
EXTRA_FLAGS += ["--extra-arg=-fdelayed-template-parsing"]
# clang-tidy insists on some check. This one costs next to nothing.
PARSE_ONLY = "--checks=-*,misc-unused-alias-decls"
COMPILE_ERROR = re.compile(r"^(.+?):\d+:\d+: error: .*\[clang-diagnostic-error\]$", re.MULTILINE)
INCLUDE = re.compile(r'^\s*#\s*include\s*["<](?:.*/)?([^/">]+)[">]', re.MULTILINE)
# Clang cannot read GCC's.
PRECOMPILED_HEADER = re.compile(r'-include ("[^"]*|\S*)/cmake_pch\.hxx"?')
# These change no finding, and would keep sources apart.
IDLE_FLAGS = ("-O", "-W", "-fPIC", "-fPIE")
HEADER_SUFFIXES = (".h", ".hpp")
# Enough to make the standard headers a small share, and few enough to keep several cores busy.
MOST_JOINED = 100


@dataclass(frozen=True)
class Batch:
    sources: list[Path]
    # None for a file that the build does not compile: clang-tidy infers them from its neighbours.
    flags: Sequence[str] | None = None


def sources_in(compiled: Path) -> list[Path]:
    """CMake's unity sources only include the real ones."""
    if compiled.parent.name != "Unity":
        return [compiled]
    return [Path(name) for name in re.findall(r'#include "(.+)"', compiled.read_text("utf-8"))]


def flags_by_source(build: Path) -> dict[Path, tuple[str, ...]]:
    flags: dict[Path, tuple[str, ...]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        # CMake writes: COMPILER FLAGS... -o OBJECT -c SOURCE
        words = shlex.split(PRECOMPILED_HEADER.sub("", entry["command"]))
        needed = (word for word in words[1:words.index("-o")] if not word.startswith(IDLE_FLAGS))
        shared = tuple(needed)
        for source in sources_in(Path(entry["file"])):
            flags.setdefault(source.resolve(), shared)
    return flags


def make_batches(files: Sequence[Path], build: Path) -> list[Batch]:
    """A header is checked with the sources that include it, or on its own if none does."""
    flags = flags_by_source(build)
    included = {name for file in files for name in INCLUDE.findall(file.read_text("utf-8"))}
    batches: list[Batch] = []
    joinable: dict[tuple[str, ...], list[Path]] = {}
    for file in sorted(files):
        if file.suffix == ".cpp" and file in flags:
            joinable.setdefault(flags[file], []).append(file)
        elif file.suffix not in HEADER_SUFFIXES or file.name not in included:
            batches.append(Batch([file], flags.get(file)))
    for shared_flags, sources in joinable.items():
        size = math.ceil(len(sources) / math.ceil(len(sources) / MOST_JOINED))
        batches += [Batch(sources[start:start + size], shared_flags)
                    for start in range(0, len(sources), size)]
    # The longest go first, so that no core is left idle at the end.
    return sorted(batches, key=lambda batch: -sum(s.stat().st_size for s in batch.sources))


def run_tidy(batch: Batch, build: Path, *options: str) -> tuple[bool, str]:
    """Whether the batch is clean, and the findings."""
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder) / f"joined{batch.sources[0].suffix}"
        lines = [(f"{source}:{number}", line) for source in batch.sources
                 for number, line in enumerate(source.read_bytes().splitlines(), 1)]
        joined.write_bytes(b"".join(line + b"\n" for _, line in lines))
        if batch.flags is not None:
            folders = sorted({f"-iquote{source.parent}" for source in batch.sources})
            target = [str(joined), "--", *batch.flags, *folders]
        else:
            target = ["-p", str(build), str(batch.sources[0])]
        result = subprocess.run([*CLANG_TIDY, *EXTRA_FLAGS, *options, *target], capture_output=True,
                                text=True, errors="replace", check=False)
    findings = re.sub(rf"{re.escape(str(joined))}:(\d+)",
                      lambda place: lines[int(place[1]) - 1][0], result.stdout)
    clean = result.returncode == 0
    return clean, findings if clean or findings else result.stderr


def split_at_clashes(batch: Batch, findings: str) -> list[Batch]:
    """Two parts if the findings show that several sources do not compile as one, else none."""
    broken = set(map(Path, COMPILE_ERROR.findall(findings)))
    if not broken or len(batch.sources) == 1:
        return []
    moved = [source for source in batch.sources[1:] if source in broken]
    moved = moved or batch.sources[len(batch.sources) // 2:]
    kept = [source for source in batch.sources if source not in moved]
    return [Batch(kept, batch.flags), Batch(moved, batch.flags)]


def without_clashes(batch: Batch, build: Path) -> list[Batch]:
    """Splits the batch until each part compiles or is a single source."""
    findings = run_tidy(batch, build, PARSE_ONLY)[1] if len(batch.sources) > 1 else ""
    halves = split_at_clashes(batch, findings)
    return [part for half in halves for part in without_clashes(half, build)] or [batch]


def check(batch: Batch, build: Path) -> list[tuple[bool, str]]:
    """Few batches clash, so only the parts of one that did are tried before they are checked."""
    clean, findings = run_tidy(batch, build)
    return [run_tidy(part, build) for half in split_at_clashes(batch, findings)
            for part in without_clashes(half, build)] or [(clean, findings)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
    parser.add_argument("--build", type=Path, default=Path("build"), metavar="FOLDER",
                        help="where compile_commands.json is (default: build)")
    options = parser.parse_args()
    batches = make_batches([file.resolve() for file in options.files], options.build)
    all_clean = True
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for results in pool.map(lambda batch: check(batch, options.build), batches):
            for clean, findings in results:
                all_clean &= clean
                print(findings, end="", flush=True)
    return 0 if all_clean else 1


if __name__ == "__main__":
    sys.exit(main())
