"""The ben-jose program, end to end."""

import contextlib
import itertools
import json
import math
import os
import pty
import re
import resource
import select
import signal
import subprocess
import time
import unittest
from pathlib import Path

from program_case import (BIN, PATIENCE, SANITIZED, SOURCE, ProgramCase, clauses_of, lines_of,
                          numbers_in)

# Random 3-SAT at the threshold, far beyond any solver.
ENDLESS = "random-3sat 2000 8600"


class Solving(ProgramCase):
    def test_a_model_names_every_variable_and_satisfies_the_formula(self) -> None:
        formula = self.generate("f.cnf", "random-3sat 2000 3000")
        run = self.call("ben-jose f.cnf", 10)
        self.assertEqual(lines_of(run, "s"), ["s SATISFIABLE"])
        self.assertEqual({line[:2] for line in run.stdout.splitlines()}, {"c ", "s ", "v "})
        self.assertLessEqual(max(map(len, run.stdout.splitlines())), 4096)
        model = numbers_in(lines_of(run, "v"))
        self.assertEqual([abs(literal) for literal in model], [*range(1, 2001), 0])
        true = set(model)
        self.assertTrue(all(true.intersection(clause) for clause in clauses_of(formula)))

    def test_standard_input_is_solved_quietly(self) -> None:
        self.assertEqual(self.call("ben-jose -q", 10, "p cnf 0 0\n").stdout, "s SATISFIABLE\nv 0\n")
        self.assertEqual(self.call("ben-jose -qn -", 10, "p cnf 1 0\n").stdout, "s SATISFIABLE\n")
        self.assertEqual(self.call("ben-jose -q", 20, "p cnf 0 1\n0\n").stdout, "s UNSATISFIABLE\n")

    def test_bad_input_gives_file_line_column_and_no_answer(self) -> None:
        self.write("f.cnf", "p cnf 1 1\n1 -2 0\n")
        run = self.call("ben-jose f.cnf", 1)
        self.assertRegex(run.stderr, r"^f\.cnf:2:3: .*--relaxed")
        self.assertEqual(run.stdout, "")
        self.call("ben-jose --relaxed f.cnf", 10)

    def test_a_bad_command_line_is_an_error_that_names_the_cause(self) -> None:
        self.write("f.cnf", "p cnf 0 0\n")
        for arguments, cause in [
                ("--frobnicate", "--frobnicate"), ("--set nonsense=1", "nonsense"),
                ("--set seed", "NAME=VALUE"), ("--time-limit -1", "time_limit"),
                ("--procedure magic", "cover or triples"), ("missing.cnf", "missing.cnf"),
                ("f.cnf --core no/folder/core", "no/folder/core"), ("f.cnf --drat f.cnf", "f.cnf"),
                ("f.cnf --proof p --drat ./p", "two outputs"), ("--core c models f.cnf", "--core"),
                ("f.cnf --set count=1", "models --count"), ("f.cnf --threads x", "--threads"),
                ("generate nothing 3", "nothing"), ("generate php", "HOLES"),
                ("skeleton prune --max-size -1", "--max-size")]:
            with self.subTest(arguments):
                self.assertIn(cause, self.call(f"ben-jose {arguments}", 1).stderr)

    def test_a_formula_taken_for_an_output_by_a_slip_is_kept(self) -> None:
        formula = self.write("f.cnf", "p cnf 0 0\n")
        terminal, device = pty.openpty()
        self.addCleanup(os.close, terminal)
        self.addCleanup(os.close, device)
        run = subprocess.run([BIN / "ben-jose", "--no-skeleton", "--stats", formula], stdin=device,
                             capture_output=True, text=True, timeout=PATIENCE, check=False)
        self.assertIn("no formula was named", run.stderr)
        self.assertEqual(formula.read_text(), "p cnf 0 0\n")

    def test_any_number_of_threads_in_range_gives_the_answer(self) -> None:
        self.generate("h5.cnf", "php 5")
        for threads in (0, 1, 3):
            option = f"--no-skeleton --threads {threads}"
            self.assertEqual(self.call(f"ben-jose {option}", 10, "p cnf 1 1\n1 0\n").stderr, "")
            self.call(f"ben-jose h5.cnf {option} --proof {threads}.json", 20)
            self.call(f"ben-jose check h5.cnf {threads}.json", 0)
        for threads in (-1, 1025):
            self.assertIn("threads", self.call(f"ben-jose h5.cnf --threads {threads}", 1).stderr)

    def test_an_answer_that_cannot_be_printed_is_an_error(self) -> None:
        with open("/dev/full", "w", encoding="ascii") as full:
            run = subprocess.run([BIN / "ben-jose", "--no-skeleton"], input=b"p cnf 0 0\n",
                                 stdout=full, stderr=subprocess.PIPE, check=False)
        self.assertEqual(run.returncode, 1)

    def test_what_one_process_learned_takes_the_next_one_lap(self) -> None:
        laps = []
        for seed in (1, 2):
            self.generate("f.cnf", f"php 9 --seed {seed}")
            self.call("ben-jose f.cnf --root team/root --stats stats.json", 20)
            laps.append(json.loads((self.folder / "stats.json").read_text())["laps"])
        self.assertGreater(laps[0], 1)
        self.assertEqual(laps[1], 1)

    def test_an_edited_formula_is_answered_from_the_last_and_the_summary_says_so(self) -> None:
        first = clauses_of(self.generate("1.cnf", "random-3sat 180 820"))
        # Variable 181 stands in for variable 1 in half of the clauses.
        wired = [[181 * literal if abs(literal) == 1 and place % 2 else literal
                  for literal in clause] for place, clause in enumerate(first)]
        lines = [" ".join(map(str, [*clause, 0])) for clause in [*wired, [1, -181], [-1, 181]]]
        self.write("2.cnf", "\n".join([f"p cnf 181 {len(lines)}", *lines, ""]))
        self.assertNotIn("skeleton", self.call("ben-jose --root r 1.cnf", 20).stdout)
        self.assertRegex(self.call("ben-jose --root r 2.cnf", 20).stdout,
                         r"c 1 laps, 1 finds, .*\nc 9\d% of the work came from the skeleton\n")
        self.call("ben-jose --root r --drat p.drat 2.cnf", 20)
        self.call("ben-jose check 2.cnf p.drat", 0)
        self.call("ben-jose skeleton export tree --root r", 0)
        self.call("ben-jose skeleton import tree --root other", 0)
        self.assertIn("c 1 laps", self.call("ben-jose --root other 2.cnf", 20).stdout)

    def test_the_root_is_the_flag_else_the_variable_else_the_cache(self) -> None:
        self.generate("f.cnf", "php 6")
        self.call("ben-jose f.cnf --no-skeleton", 20)
        self.call("ben-jose f.cnf --only-deduc", 20)
        self.assertEqual(os.listdir(self.folder), ["f.cnf"])
        for variable, flag, root in [
                ("UNUSED", "", "home/.cache/ben-jose"), ("XDG_CACHE_HOME", "", "1/ben-jose"),
                ("BEN_JOSE_ROOT", "", "2"), ("UNUSED", "--root 3", "3")]:
            self.environment[variable] = str(self.folder / root[0])
            self.call(f"ben-jose f.cnf {flag}", 20)
            self.assertTrue((self.folder / root / "SKELETON").is_dir(), root)

    def test_the_procedures_say_which_part_decided(self) -> None:
        self.generate("f.cnf", "php 2")
        for procedure in ("cover", "triples"):
            run = self.call(f"ben-jose f.cnf --procedure {procedure} --proof proof", 20)
            self.assertIn("c decided by", run.stdout)
            self.call("ben-jose check f.cnf proof", 0)
        self.generate("f.cnf", "php 8")
        self.assertIn("at most", self.call("ben-jose f.cnf --procedure cover", 1).stderr)

    def test_models_are_listed_and_counted(self) -> None:
        clauses = clauses_of(self.generate("f.cnf", "random-3sat 8 12"))
        choices = itertools.product(*[(-name, name) for name in range(1, 9)])
        expected = [[*model, 0] for model in choices
                    if all(set(model).intersection(clause) for clause in clauses)]
        listed = lines_of(self.call("ben-jose models f.cnf", 10), "v")
        self.assertCountEqual([numbers_in([line]) for line in listed], expected)
        self.generate("f.cnf", "pigeons 7 7")
        counted = self.call("ben-jose models --count f.cnf", 10).stdout.splitlines()
        self.assertEqual(counted[-1], str(math.factorial(7)))

    def test_a_formula_that_only_training_can_refute_has_no_models(self) -> None:
        self.generate("f.cnf", "php 25")
        self.assertEqual(lines_of(self.call("ben-jose models f.cnf --no-skeleton", 20), "v"), [])
        counted = self.call("ben-jose models --count f.cnf", 20).stdout.splitlines()
        self.assertEqual(counted[-1], "0")


class Limits(ProgramCase):
    def test_a_limit_gives_unknown_with_counters_and_a_report(self) -> None:
        self.generate("f.cnf", ENDLESS)
        run = self.call("ben-jose f.cnf --time-limit 0.05 --stats stats --report page", 0)
        self.assertEqual(lines_of(run, "s"), ["s UNKNOWN"])
        self.assertEqual(json.loads((self.folder / "stats").read_text())["result"], "unknown")
        self.assertIn("</html>", (self.folder / "page").read_text())
        self.assertIn("memory limit", self.call("ben-jose f.cnf --memory-limit 1", 0).stdout)

    @unittest.skipIf(SANITIZED, "a sanitizer reserves terabytes of addresses")
    def test_running_out_of_memory_is_an_error_and_no_crash(self) -> None:
        self.write("f.cnf", "p cnf 3 4000000\n" + "1 2 3 0\n" * 4_000_000)
        run = self.call("ben-jose f.cnf", 1, limit=(resource.RLIMIT_AS, 60 << 20))
        self.assertIn("out of memory", run.stderr)

    def test_a_terminal_shows_progress_and_ctrl_c_answers_unknown(self) -> None:
        self.generate("f.cnf", ENDLESS)
        terminal, device = pty.openpty()
        self.addCleanup(os.close, terminal)
        self.addCleanup(os.close, device)
        process = self.start("ben-jose f.cnf", stderr=device)
        self.assertTrue(select.select([terminal], [], [], PATIENCE)[0])
        self.assertRegex(os.read(terminal, 1000), rb"^c [\d.]+ s, \d+ laps")
        process.send_signal(signal.SIGINT)
        output = process.communicate(timeout=PATIENCE)[0]
        self.assertEqual(process.returncode, 0)
        self.assertTrue(output.endswith("c interrupted\ns UNKNOWN\n"), output)


class Evidence(ProgramCase):
    def test_proofs_and_the_core_check_untrained_and_trained(self) -> None:
        self.generate("other.cnf", "pigeons 6 6")
        for seed, encoding in [(1, ""), (2, "--binary")]:
            formula = self.generate("f.cnf", f"php 5 --dirt 20 --seed {seed}")
            self.call(f"ben-jose f.cnf --proof json --viewer page --drat drat {encoding} "
                      "--lrat lrat --core core", 20)
            for proof in ("json", "drat", "lrat"):
                run = self.call(f"ben-jose check f.cnf {proof}", 0)
                self.assertEqual(lines_of(run, "s"), ["s VERIFIED"])
                run = self.call(f"ben-jose check other.cnf {proof}", 1)
                self.assertEqual(lines_of(run, "s"), ["s NOT VERIFIED"])
                self.assertTrue(run.stderr.startswith(f"{proof}: "))
            self.assertIn("ben-jose-proof", (self.folder / "page").read_text())
            self.assertTrue(all(map(clauses_of(formula).count, clauses_of(self.folder / "core"))))
            self.call("ben-jose --only-deduc core", 20)

    def test_no_proof_is_left_by_a_full_disk_or_a_satisfiable_answer(self) -> None:
        self.generate("f.cnf", "php 6")
        self.write("proof", "from an earlier run")
        run = self.call("ben-jose f.cnf --only-deduc --drat proof", 1,
                        limit=(resource.RLIMIT_FSIZE, 1000))
        self.assertEqual(lines_of(run, "s"), [])
        self.assertEqual(os.listdir(self.folder), ["f.cnf"])
        self.write("proof", "from an earlier run")
        self.call("ben-jose --no-skeleton --proof proof", 10, "p cnf 0 0\n")
        self.assertEqual(os.listdir(self.folder), ["f.cnf"])

    def test_the_other_procedures_write_lrat_too(self) -> None:
        self.generate("f.cnf", "php 3")
        for procedure in ("cover", "triples"):
            self.call(f"ben-jose f.cnf --procedure {procedure} --lrat {procedure}", 20)
            self.assertIn("LRAT", self.call(f"ben-jose check f.cnf {procedure}", 0).stdout)
        self.call("ben-jose f.cnf --binary", 1)

    def open_files(self, process: "subprocess.Popen[str]", folder: Path) -> list[Path]:
        links = []
        for link in Path(f"/proc/{process.pid}/fd").iterdir():
            with contextlib.suppress(FileNotFoundError):
                if Path(os.readlink(link)).parent == folder:
                    links.append(link)
        return links

    def test_proofs_grow_during_the_search_and_a_kill_leaves_no_file(self) -> None:
        self.generate("f.cnf", "random-3sat 700 3150")
        out = self.folder / "out"
        out.mkdir()
        self.environment["TMPDIR"] = str(out)
        os.mkfifo(self.folder / "pipe")
        for disk, spill_files in (("--root root", 1), ("--no-skeleton", 0)):
            # Opened for writing too, it neither waits for the solver nor ends before that starts.
            with open(os.open(self.folder / "pipe", os.O_RDWR), "rb") as pipe:
                process = self.start(f"ben-jose f.cnf -q {disk} --lrat pipe")
                # Some megabytes of hints have been recorded by then.
                self.assertEqual(len(pipe.read(8 << 20)), 8 << 20)
                self.assertEqual(len(self.open_files(process, out)), spill_files)
                process.kill()
                process.wait()
        process = self.start("ben-jose f.cnf -q --no-skeleton --drat out/proof")
        while not any(link.stat().st_size for link in self.open_files(process, out)):
            self.assertIsNone(process.poll())
            time.sleep(0.01)
        process.kill()
        process.wait()
        self.assertEqual(os.listdir(out), [])

    def test_a_proof_that_cannot_be_written_costs_no_model(self) -> None:
        self.generate("f.cnf", "random-3sat 250 1040")
        run = self.call("ben-jose f.cnf --only-deduc --set walk=0 --lrat /dev/full", 10)
        self.assertIn("No space left", run.stderr)

    def test_a_proof_that_cannot_be_written_costs_no_other_proof(self) -> None:
        self.generate("f.cnf", "php 7")
        self.write("good", "from an earlier run")
        self.write("core", "from an earlier run")
        self.call("ben-jose f.cnf --no-skeleton --lrat good --drat /dev/full --proof core", 1)
        self.call("ben-jose check f.cnf good", 0)
        self.assertFalse((self.folder / "core").exists())

    def test_a_proof_that_has_failed_gives_its_space_back_at_once(self) -> None:
        self.generate("f.cnf", "random-3sat 700 3150")
        out = self.folder / "out"
        out.mkdir()
        process = self.start("ben-jose f.cnf -q --no-skeleton --drat out/proof")
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (1000, 1000))
        assert process.stderr
        self.assertIn("goes on without that proof", process.stderr.readline())
        self.assertEqual(self.open_files(process, out), [])

    def test_a_model_sends_no_steps_to_the_standard_output_and_waits_for_no_reader(self) -> None:
        self.generate("f.cnf", "random-3sat 250 1040")
        os.mkfifo(self.folder / "pipe")
        for output in ("--drat /dev/stdout", "--lrat /dev/stdout --binary", "--drat pipe"):
            run = self.call(f"ben-jose f.cnf -q -n --only-deduc --set walk=0 {output}", 10)
            self.assertEqual(run.stdout, "s SATISFIABLE\n")

    def test_a_reader_who_comes_late_gets_the_proof(self) -> None:
        self.generate("f.cnf", "php 5")
        os.mkfifo(self.folder / "pipe")
        process = self.start("ben-jose f.cnf -q --no-skeleton --drat pipe --proof first")
        while not (self.folder / "first").exists():
            self.assertIsNone(process.poll())
            time.sleep(0.01)
        self.call("ben-jose check f.cnf pipe", 0)
        self.assertEqual(process.wait(), 20)

    def test_a_core_past_the_limit_of_the_record_is_the_whole_formula(self) -> None:
        formula = self.generate("f.cnf", "random-3sat 170 780")
        run = self.call("ben-jose f.cnf --only-deduc --set record_limit=0 --core core", 20)
        self.assertIn("record_limit", run.stderr)
        self.assertEqual(clauses_of(self.folder / "core"), clauses_of(formula))


class Skeleton(ProgramCase):
    def figure(self, command: str, name: str) -> int:
        return int(lines_of(self.call(f"ben-jose skeleton {command}", 0), f"{name} ")[0].split()[1])

    def test_training_moves_between_roots_and_a_satisfiable_formula_stays_out(self) -> None:
        self.generate("f.cnf", "php 7")
        self.call("ben-jose f.cnf --root first", 20)
        lemmas = self.figure("stats --root first", "lemmas")
        self.assertGreater(lemmas, 0)
        self.call("ben-jose skeleton export tree --root first", 0)
        self.call("ben-jose skeleton import tree --root second", 0)
        self.assertEqual(self.figure("verify --prove --root second", "lemmas"), lemmas)
        self.assertIn("c 1 laps", self.call("ben-jose f.cnf --root second", 20).stdout)

        self.generate("easy.cnf", "pigeons 3 3")
        run = self.call("ben-jose skeleton import easy.cnf --root second", 1)
        self.assertIn("satisfiable", run.stderr)
        self.call("ben-jose skeleton prune --max-size 3 --root second", 0)
        self.assertEqual(self.figure("stats --root second", "cap_bytes"), 3 << 20)

    def test_a_damaged_skeleton_fails_verification_and_costs_a_solve_only_a_warning(self) -> None:
        self.generate("f.cnf", "php 7")
        self.call("ben-jose f.cnf --root root", 20)
        for path in (self.folder / "root/SKELETON").iterdir():
            path.write_bytes(b"garbage" * 1000)
        self.call("ben-jose skeleton verify --root root", 1)
        self.assertIn("warning", self.call("ben-jose f.cnf --root root", 20).stderr)


class Manual(ProgramCase):
    def test_every_flag_is_in_the_manual_and_the_man_page(self) -> None:
        manual = (SOURCE / "docs/command-line.md").read_text()
        man_page = (SOURCE / "man/man1/ben-jose.1").read_text().replace("\\-", "-")
        for command in ("", "check", "models", "generate", "skeleton verify", "skeleton import",
                        "skeleton prune"):
            for flag in re.findall(r"--[a-z-]+", self.call(f"ben-jose {command} --help", 0).stdout):
                self.assertTrue(flag in manual and flag in man_page, flag)

    def test_every_c_call_is_in_the_manual(self) -> None:
        manual = (SOURCE / "docs/api.md").read_text()
        header = (SOURCE / "api/include/ben_jose.h").read_text()
        self.assertEqual([name for name in re.findall(r"bj_\w+(?=\()", header)
                          if name not in manual], [])


if __name__ == "__main__":
    unittest.main()
