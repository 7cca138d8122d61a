#!/usr/bin/env python3
"""Usage: scripts/floor_plan.py FILE...

Fails if one of the files lies outside the floor plan of docs/architecture.md, includes a header
from a folder that is not below its own, or uses what only Linux has outside the file for that.
"""

import re
import sys
from pathlib import Path

# From the top down. Folders on one floor stand side by side, and may not include each other.
FLOORS: list[list[str]] = [
    ["programs"],
    ["api"],
    ["library/solver"],
    ["library/compat", "library/upkeep", "library/pages"],
    ["library/cubes"],
    ["library/search"],
    ["library/training", "library/circuit", "library/linear", "library/models",
     "library/procedures"],
    ["library/brain"],
    ["library/stabilizer", "library/proof"],
    ["library/kernel"],
    ["skeleton"],
    ["library/io"],
    ["library/formula", "library/platform"],
]
DEPTH = {folder: depth for depth, floor in enumerate(FLOORS) for folder in floor}
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')
LINUX_FILE = "library/platform/linux.cpp"
LINUX_ONLY = re.compile(
    r'<(linux/\w+|malloc|sched|sys/(epoll|eventfd|inotify|prctl|syscall|sysinfo|vfs))\.h>'
    r'|"/(proc|sys)/|\b(madvise|mremap|mallopt|pipe2|renameat2|syscall|f?statfs|f\w+_unlocked'
    r'|O_TMPFILE|O_PATH|F_OFD_\w+|F_[GS]ET(LEASE|SIG|PIPE_SZ)|__linux__|__GLIBC__)\b')
TOP_FOLDERS = {folder.split("/")[0] for folder in DEPTH}


def folder_of(path: str) -> str | None:
    return next((folder for folder in DEPTH if path.startswith(folder + "/")), None)


def faults_in(path: str, text: str) -> list[str]:
    """`path` is relative to the project's root."""
    if path.split("/")[0] not in TOP_FOLDERS:
        return []
    own = folder_of(path)
    if own is None:
        return [f"{path}: is in no folder of the floor plan"]
    faults = []
    for number, line in enumerate(text.splitlines(), 1):
        if path != LINUX_FILE and (special := LINUX_ONLY.search(line)):
            faults.append(f"{path}:{number}: {special[0]} belongs in {LINUX_FILE}")
        match = INCLUDE.match(line)
        if not match:
            continue
        other = folder_of(match[1])
        if ".." in match[1].split("/"):
            faults.append(f"{path}:{number}: name {match[1]} from the project's root")
        elif other not in (None, own) and DEPTH[str(other)] <= DEPTH[own]:
            faults.append(f"{path}:{number}: {other} is not below {own}")
    return faults


def main(paths: list[str]) -> int:
    faults = [fault for path in paths for fault in faults_in(path, Path(path).read_text())]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
