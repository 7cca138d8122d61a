"""Runs the built programs as a user does, each test in a folder of its own."""

import os
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path

BIN = Path(os.environ["BJ_BIN"])
SOURCE = Path(__file__).resolve().parents[2]
SANITIZED = bool(os.environ.get("BJ_SANITIZE"))
# Only so that a hang fails the test.
PATIENCE = 120

Run = subprocess.CompletedProcess[str]


def lines_of(run: Run, start: str) -> list[str]:
    return [line for line in run.stdout.splitlines() if line.startswith(start)]


def numbers_in(lines: list[str]) -> list[int]:
    return [int(word) for line in lines for word in line.split() if word != "v"]


def clauses_of(path: Path) -> list[list[int]]:
    lines = path.read_text().splitlines()
    return [numbers_in([line])[:-1] for line in lines if line[0] not in "cp"]


class ProgramCase(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="ben-jose-test-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()
        self.environment = dict(os.environ, HOME=str(self.folder / "home"))
        for name in ("BEN_JOSE_ROOT", "XDG_CACHE_HOME"):
            self.environment.pop(name, None)

    def start(self, command: str, stderr: int = subprocess.PIPE) -> "subprocess.Popen[str]":
        program, *arguments = command.split()
        process = subprocess.Popen(
            [BIN / program, *arguments], cwd=self.folder, env=self.environment, text=True,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=stderr)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def call(self, command: str, status: int, text: str = "",
             limit: tuple[int, int] | None = None) -> Run:
        """Runs `command` with `text` as its input, under a resource limit if there is one."""
        def apply_limit() -> None:
            if limit:
                resource.setrlimit(limit[0], (limit[1], limit[1]))

        program, *arguments = command.split()
        run = subprocess.run(
            [BIN / program, *arguments], cwd=self.folder, env=self.environment, input=text,
            text=True, capture_output=True, timeout=PATIENCE, preexec_fn=apply_limit, check=False)
        self.assertEqual(run.returncode, status, f"{command}\n{run.stdout[-2000:]}{run.stderr}")
        return run

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text)
        return path

    def generate(self, name: str, family: str) -> Path:
        return self.write(name, self.call(f"ben-jose generate {family}", 0).stdout)
