"""Runs a pipeline of programs under a time limit, and measures it."""
from __future__ import annotations

import contextlib
import functools
import math
import os
import shutil
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

# Under a limit on processor time, a program that sleeps is ended after this many times the limit.
WALL_ALLOWANCE = 10
CALIBRATION_RUNS = 5
GNU_TIME = shutil.which("time")


@dataclass(frozen=True)
class Limit:
    seconds: float
    # Processor time is the fairer measure on a busy machine, and wall time with several threads.
    on_cpu: bool = False


@dataclass(frozen=True)
class Measurement:
    # On the limit's clock.
    seconds: float
    timed_out: bool
    # The last program's exit status and standard output.
    status: int
    output: str
    # All programs' standard error.
    messages: str
    # Of the largest program of the pipeline.
    peak_mb: float | None = None


def wrapped(command: Sequence[str], limit: Limit, memory_report: Path) -> list[str]:
    """Small programs set the limit and measure the memory. If a fork of Python did, Linux would
    charge its size and its time to the command."""
    limiter = ["prlimit", f"--cpu={math.floor(limit.seconds) + 1}"] if limit.on_cpu else []
    meter = [GNU_TIME, "--quiet", "--format=%M", f"--output={memory_report}"] if GNU_TIME else []
    return [*limiter, *meter, *command]


def peak_mb_in(reports: Sequence[Path]) -> float | None:
    words = [word for report in reports if report.exists() for word in report.read_text().split()]
    return max((int(word) / 1024 for word in words if word.isdigit()), default=None)


def run_pipeline(commands: Sequence[Sequence[str]], limit: Limit, scratch: Path) -> Measurement:
    """Each command's output is the next one's input. No process outlives the call."""
    reports = [scratch / f"memory-{stage}" for stage in range(len(commands))]
    measured = run_bare([wrapped(command, limit, report)
                         for command, report in zip(commands, reports)], limit, scratch)
    seconds = max(0, measured.seconds - wrapping_cost(len(commands), limit.on_cpu))
    return replace(measured, seconds=seconds, peak_mb=peak_mb_in(reports))


@functools.cache
def wrapping_cost(stages: int, on_cpu: bool) -> float:
    """A few milliseconds for each stage, which would count against the longer pipeline."""
    limit = Limit(1, on_cpu)
    with tempfile.TemporaryDirectory() as folder:
        bare, in_wrappers = (
            min(run_bare([command] * stages, limit, Path(folder)).seconds
                for _ in range(CALIBRATION_RUNS))
            for command in (["true"], wrapped(["true"], limit, Path(os.devnull))))
    return max(0, in_wrappers - bare)


def run_bare(commands: Sequence[Sequence[str]], limit: Limit, scratch: Path) -> Measurement:
    output, messages = scratch / "output", scratch / "messages"
    running: list[subprocess.Popen[bytes]] = []
    expired = threading.Event()

    def kill_all() -> None:
        expired.set()
        for process in running:
            if process.returncode is None:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)

    timer = threading.Timer(limit.seconds * (WALL_ALLOWANCE if limit.on_cpu else 1), kill_all)
    cpu_seconds = 0.0
    with output.open("wb") as output_file, messages.open("wb") as messages_file:
        start = time.perf_counter()
        try:
            for stage, command in enumerate(commands, 1):
                pipe = running[-1].stdout if running else None
                running.append(subprocess.Popen(
                    command,
                    stdin=pipe or subprocess.DEVNULL,
                    stdout=output_file if stage == len(commands) else subprocess.PIPE,
                    stderr=messages_file,
                    start_new_session=True))
                if pipe:
                    pipe.close()
            timer.start()
            for process in running:
                _, status, usage = os.wait4(process.pid, 0)
                process.returncode = os.waitstatus_to_exitcode(status)
                cpu_seconds += usage.ru_utime + usage.ru_stime
            seconds = cpu_seconds if limit.on_cpu else time.perf_counter() - start
            timed_out = expired.is_set() or seconds > limit.seconds
        finally:
            timer.cancel()
            kill_all()
    timer.join()
    return Measurement(
        seconds, timed_out, running[-1].returncode,
        output.read_text(errors="replace"), messages.read_text(errors="replace"))
