"""Shows that joining sources hides no finding of clang-tidy's, and invents none."""
from __future__ import annotations

import json
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

# Both sources have a private `twin`, so they cannot be joined with each other.
CLEAN_FILES = {
    "first.cpp": '#include "included.h"\nstatic int twin() { return 1; }\n',
    "second.cpp": "static int twin() { return 2; }\n",
    "third.cpp": "namespace third {}\n",
    "plain.c": "int answer(void);\n",
    "included.h": "#pragma once\n",
    "lonely.hpp": "int lonely();\n",
}


def run_tidy(files: dict[str, str]) -> tuple[int, set[tuple[str, int]]]:
    """The exit status, and the file and line of each finding."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
        commands = [{"directory": scratch, "file": str(folder / name),
                     "command": f"cc -O2 -o out.o -c {name}"}
                    for name in files if name.endswith((".c", ".cpp"))]
        (folder / "compile_commands.json").write_text(json.dumps(commands), encoding="utf-8")
        result = subprocess.run(
            [sys.executable, Path(__file__).resolve().with_name("tidy.py"), "--build", ".", *files],
            cwd=folder, capture_output=True, text=True, check=False)
    places = re.findall(r"([\w.]+):(\d+):\d+: error", result.stdout)
    return result.returncode, {(name, int(line)) for name, line in places}


class JoinedSources(unittest.TestCase):
    def test_private_names_that_clash_are_no_finding(self) -> None:
        self.assertEqual(run_tidy(CLEAN_FILES), (0, set()))

    def test_a_finding_in_any_kind_of_file_is_reported_at_its_line(self) -> None:
        files = {name: f"{text}int same_{Path(name).stem}(int x) {{ return x == x; }}\n"
                 for name, text in CLEAN_FILES.items()}
        last_lines = {(name, text.count("\n")) for name, text in files.items()}
        self.assertEqual(run_tidy(files), (1, last_lines))

    def test_checks_that_skip_included_files_still_apply(self) -> None:
        files = {**CLEAN_FILES, "third.cpp": "namespace third {}\nnamespace unused = third;\n"}
        self.assertEqual(run_tidy(files), (1, {("third.cpp", 2)}))

    def test_a_template_that_is_used_is_checked(self) -> None:
        files = {**CLEAN_FILES,
                 "included.h": "template <class T> bool same(T, int x) {\n  return x == x;\n}\n",
                 "first.cpp": '#include "included.h"\nbool user() { return same(1, 2); }\n'}
        self.assertEqual(run_tidy(files), (1, {("included.h", 2)}))

    def test_a_source_that_does_not_compile_is_reported(self) -> None:
        self.assertEqual(run_tidy({**CLEAN_FILES, "third.cpp": "?\n"}), (1, {("third.cpp", 1)}))


if __name__ == "__main__":
    unittest.main()
