"""Runs each example of the README, and holds it to the output that the README shows."""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILT = Path(os.environ["BJ_BUILT"])
BLOCKS = re.findall(r"^```(\w+)\n(.*?)^```$", (SOURCE / "README.md").read_text("utf-8"),
                    re.MULTILINE | re.DOTALL)


def blocks_in(language: str) -> list[str]:
    return [text for kind, text in BLOCKS if kind == language]


def without_times(text: str) -> str:
    return re.sub(r"\d+\.\d+ s", "TIME", text)


class Examples(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="ben-jose-test-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        (self.folder / "build").symlink_to(BUILT)
        (self.folder / "api").symlink_to(SOURCE / "api")
        (self.folder / "example.c").write_text(blocks_in("c")[0])
        (self.folder / "example.py").write_text(blocks_in("python")[0])

    def test_each_command_prints_what_is_shown(self) -> None:
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        variables = {"HOME": str(self.folder), "PATH": path, "PYTHONDONTWRITEBYTECODE": "1"}
        transcript = "".join(blocks_in("console"))
        steps = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", transcript, re.MULTILINE)
        for command, shown in steps:
            run = subprocess.run(command, shell=True, cwd=self.folder, env=variables, text=True,
                                 capture_output=True, check=False)
            self.assertEqual(without_times(run.stdout + run.stderr), without_times(shown), command)
        for example in ("example.c", "example.py"):
            self.assertTrue(any(example in command for command, _ in steps), example)

    def test_there_is_no_other_example(self) -> None:
        # The one block of `sh` has the two scripts that lead to this test.
        self.assertEqual(sorted(kind for kind, _ in BLOCKS if kind != "console"),
                         ["c", "python", "sh"])
        self.assertEqual([line.split()[0] for line in blocks_in("sh")[0].splitlines()],
                         ["scripts/demo", "scripts/test"])


if __name__ == "__main__":
    unittest.main()
