"""Installs the package with pip, outside the checkout, and runs the roster example there."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILT = Path(os.environ["BJ_BUILT"])
# The system's own if it has one, which need not be the one that the package was built with.
PYTHON = shutil.which("python3", path=os.defpath) or sys.executable

RULES = """These rules clash:
- all 12 wards need a nurse on Friday
- nurse 2 of 14 has Friday off
- nurse 7 of 14 has Friday off
- nurse 11 of 14 has Friday off
"""


class Installing(unittest.TestCase):
    folder: Path

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory(prefix="ben-jose-test-")
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        subprocess.run([PYTHON, "-m", "venv", cls.folder / "venv"], check=True)
        shutil.copy(SOURCE / "examples/roster.py", cls.folder)

    def call(self, *command: str | Path, **variables: str) -> str:
        return subprocess.run(command, cwd=self.folder, env=os.environ | variables, check=True,
                              stdout=subprocess.PIPE, text=True).stdout

    def install_and_run(self, what: str | Path, **variables: str) -> None:
        self.call("venv/bin/pip", "install", "--no-index", "--no-cache-dir", what, **variables)
        first, second = (self.call("venv/bin/python", "roster.py", self.id()) for _ in range(2))
        self.assertTrue(first.endswith(RULES), first)
        self.assertNotEqual(first, second)
        self.assertEqual(second, "There is no roster. Laps: 1. " + RULES)
        self.call("venv/bin/pip", "uninstall", "--yes", "ben-jose")
        self.assertEqual(list(self.folder.glob("venv/lib/*/site-packages/ben_jose*")), [])

    def test_from_the_builds_wheel(self) -> None:
        wheel = self.call(sys.executable, "-B", SOURCE / "api/python/build_backend.py",
                          BUILT / "python", "wheels")
        self.install_and_run(wheel.strip())

    def test_from_a_git_url_of_the_source_archive(self) -> None:
        archive = self.call(sys.executable, "-B", "-c",
                            "import build_backend; print(build_backend.build_sdist('.'))",
                            PYTHONPATH=str(SOURCE / "api/python")).strip()
        self.call("tar", "xf", archive)
        upstream = self.folder / archive.removesuffix(".tar.gz")
        git = ("git", "-C", str(upstream), "-c", "user.name=test", "-c",
               "user.email=test@example.org", "-c", "commit.gpgsign=false")
        self.call(*git, "init", "--initial-branch=main")
        self.call(*git, "add", ".")
        self.call(*git, "commit", "--message=test")
        self.install_and_run(
            f"git+file://{upstream}", CMAKE_GENERATOR="Ninja",
            CMAKE_CXX_COMPILER_LAUNCHER=str(SOURCE / "tests/install/reuse_object.sh"))


if __name__ == "__main__":
    unittest.main()
