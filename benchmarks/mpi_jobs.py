"""Starts ben-jose-mpi on this machine alone, and reads what it logs about its cubes."""
from __future__ import annotations

import contextlib
import os
import signal
import subprocess
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

CUBE_LINE = "c cube "


def local_environment(base: Mapping[str, str]) -> dict[str, str]:
    """Keeps Open MPI on shared memory and loopback, with any number of ranks."""
    settings = {"pml": "ob1", "btl": "self,vader", "oob_tcp_if_include": "lo", "plm": "isolated",
                "rmaps_base_oversubscribe": "1",
                # Else mpirun waits a second or two after an exit status other than 0.
                "odls_base_sigkill_timeout": "0"}
    environment = dict(base, **{f"OMPI_MCA_{name}": value for name, value in settings.items()})
    if os.geteuid() == 0:
        environment.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
    return environment


class Job:
    """One run of mpirun, whose output is read as it comes."""

    def __init__(self, process: subprocess.Popen[str]) -> None:
        self.process = process

    def lines(self) -> Iterator[str]:
        assert self.process.stdout is not None
        return iter(self.process.stdout)

    def ranks(self) -> dict[int, int]:
        """The process id of each rank that has started."""
        found = {}
        for children in Path(f"/proc/{self.process.pid}/task").glob("*/children"):
            with contextlib.suppress(OSError):
                for child in children.read_text().split():
                    for entry in Path(f"/proc/{child}/environ").read_bytes().split(b"\0"):
                        if entry.startswith(b"OMPI_COMM_WORLD_RANK="):
                            found[int(entry.partition(b"=")[2])] = int(child)
        return found

    def kill_ranks(self) -> None:
        """They get no warning. mpirun is left to remove their shared memory."""
        for process_id in self.ranks().values():
            with contextlib.suppress(ProcessLookupError):
                os.kill(process_id, signal.SIGKILL)


@contextlib.contextmanager
def started(ranks: int, command: Sequence[str | Path], folder: Path, seconds: float,
            environment: Mapping[str, str] = os.environ) -> Iterator[Job]:
    """No process outlives the block, and mpirun ends the job after `seconds`."""
    with subprocess.Popen(
            ["mpirun", "--timeout", str(int(seconds) + 1), "-n", str(ranks), *command],
            cwd=folder, env=local_environment(environment), text=True, stdin=subprocess.PIPE,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        job = Job(process)
        try:
            yield job
        finally:
            if process.poll() is None:
                job.kill_ranks()
                process.terminate()


@dataclass(frozen=True)
class Cube:
    """One line of --set trace_cubes=1."""
    name: str
    rank: int
    answered: bool
    ticks: int
    solving_seconds: float
    coordinating_seconds: float
    bytes_out: int
    bytes_back: int


def cubes_in(lines: Iterable[str]) -> list[Cube]:
    cubes = []
    for line in lines:
        if line.startswith(CUBE_LINE) and line.endswith("\n"):
            fields = dict(word.split("=") for word in line.removeprefix(CUBE_LINE).split())
            cubes.append(Cube(
                fields["name"], int(fields["rank"]), fields["answered"] == "1",
                int(fields["ticks"]), int(fields["solving_us"]) / 1e6,
                int(fields["coordinating_us"]) / 1e6, int(fields["bytes_out"]),
                int(fields["bytes_back"])))
    return cubes
