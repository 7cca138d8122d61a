"""The programs that keep the 2016 interface, end to end."""

import re
import unittest

from program_case import ProgramCase, lines_of

TITLES = ("file_path|result|num_laps|num_recoils|num_cnf_saved|num_cnf_finds|solve_time|num_lits|"
          "num_vars|num_ccls|")


class LegacyCase(ProgramCase):
    def setUp(self) -> None:
        super().setUp()
        self.generate("h3.cnf", "php 3")
        self.generate("h4.cnf", "php 4")

    def result(self, command: str, status: int = 0) -> dict[str, str]:
        """The fields of the last result string that `command` prints."""
        printed = self.call(command, status).stdout.splitlines()
        line = [line for line in printed if line.endswith("|")][-1]
        return dict(zip(TITLES.split("|"), line.split("|"), strict=True))


class HelloWorld(LegacyCase):
    def test_it_prints_one_of_three_lines(self) -> None:
        self.write("yes.cnf", "p cnf 1 1\n1 0\n")
        for arguments, status, line in [("yes.cnf", 0, "yes.cnf is SAT instance\n"),
                                        ("h4.cnf root", 0, "h4.cnf is UNS instance\n"),
                                        ("none.cnf", 1, "ERROR ! in none.cnf\n")]:
            self.assertEqual(self.call(f"bj-hello-world {arguments}", status).stdout, line)
        self.assertTrue((self.folder / "root/SKELETON").is_dir())


class Batch(LegacyCase):
    def test_a_list_gives_the_lines_that_scripts_read(self) -> None:
        self.write("all.lst", "h3.cnf\r\n\nh4.cnf\n")
        run = self.call("bj-batch-solver all.lst", 0)
        stats = (self.folder / "all.lst_stats.log").read_text()
        self.assertIn(stats, run.stdout)
        for line in ["YES_SAT=0 NO_SAT=2 TMOUT=0 MMOUT=0 ERR=0 UNKNOWN_SAT=0",
                     "LITS tot=148.00 avg=74.00 max=100.00 (avg/max)=74.00%",
                     f"ROOT_DIR={self.folder}"]:
            self.assertIn(line, stats.splitlines())
        for name in ("LAPS", "NUM_SAVED", "NUM_FINDS", "LOAD SEGs", "SOLVE SEGs"):
            self.assertRegex(stats, rf"\n{name} tot=[\d.]+ avg=[\d.]+ max=[\d.]+ \(avg/max\)=")
        self.assertRegex((self.folder / "all.lst_results.log").read_text(),
                         r"^h3\.cnf\|.*\nh4\.cnf\|no_satisf(\|\d+){4}\|\d\.\d{6}\|100\|20\|45\|\n$")

    def test_a_bad_file_or_a_memory_limit_does_not_end_the_batch(self) -> None:
        self.generate("large.cnf", "random-3sat 20000 86000")
        self.write("all.lst", "missing.cnf\nlarge.cnf\nh3.cnf\n")
        run = self.call("bj-batch-solver all.lst -max_mem 4000 -root elsewhere -paths", 1)
        self.assertIn("YES_SAT=0 NO_SAT=1 TMOUT=0 MMOUT=1 ERR=1 UNKNOWN_SAT=0", run.stdout)
        self.assertIn(f"SKELETON_DIR={self.folder}/elsewhere/SKELETON", run.stdout)
        self.assertIn("missing.cnf", run.stderr)

    def test_bad_flags_are_refused(self) -> None:
        for arguments in ("", "h3.cnf -what", "h3.cnf -root", "h3.cnf -max_mem x", "none.lst"):
            self.assertTrue(self.call(f"bj-batch-solver {arguments}", 1).stderr, arguments)
        self.assertIn("-only_deduc", self.call("bj-batch-solver -h", 0).stdout)

    def test_a_test_fails_only_on_a_difference_from_the_earlier_run(self) -> None:
        for first in ("", "-test-save"):
            self.generate("f.cnf", "php 3")
            self.call(f"bj-batch-solver f.cnf -only_deduc {first}", 0)
            self.generate("f.cnf", "php 4")
            self.assertIn("TEST_FAILED", self.call("bj-batch-solver f.cnf -test", 1).stdout)
            self.generate("f.cnf", "php 3")
            self.call("bj-batch-solver f.cnf -only_deduc -test_result", 0)

    def test_an_error_fails_a_test_only_after_an_answer_and_never_replaces_one(self) -> None:
        self.write("f.cnf", "p cnf 1 1\nx\n")
        self.assertNotIn("TEST_FAILED", self.call("bj-batch-solver f.cnf -test", 1).stdout)
        self.generate("f.cnf", "php 3")
        self.call("bj-batch-solver f.cnf -test-save", 0)
        self.write("f.cnf", "p cnf 1 1\nx\n")
        self.call("bj-batch-solver f.cnf -test-save", 1)
        self.assertIn("no_satisf", (self.folder / "f.cnf.test").read_text())
        self.assertIn("TEST_FAILED", self.call("bj-batch-solver f.cnf -test", 1).stdout)

    def test_a_proof_is_written_with_its_viewer(self) -> None:
        run = self.call("bj-batch-solver h4.cnf -proof", 0)
        proof = lines_of(run, "LAST_PROOF_PATH=")[0].split("=", 1)[1]
        self.call(f"ben-jose check h4.cnf {proof}", 0)
        self.assertIn("h4.cnf", (self.folder / "SKELETON/CNF/Show_Proof.htm").read_text())


class Debug(LegacyCase):
    def setUp(self) -> None:
        super().setUp()
        self.generate("h6.cnf", "php 6")

    def solve_with(self, config: str, flags: str = "") -> dict[str, str]:
        self.write("dbg_ben_jose.conf", config)
        return self.result(f"bj-solver-debug h6.cnf {flags}")

    def test_levels_switch_the_parts_of_training(self) -> None:
        self.assertEqual(self.solve_with("2 -1")["num_laps"],
                         self.result("bj-batch-solver h6.cnf -only_deduc")["num_laps"])
        for never_stores in ("5 -1", "6 0 -1 // only read"):
            self.assertNotEqual(self.solve_with(never_stores)["num_laps"], "1")
        self.assertNotEqual(self.solve_with("3 -1\n7 -1\n2 1000000")["num_cnf_saved"], "0")
        self.assertNotEqual(self.solve_with("4 -1")["num_laps"], "1")
        self.assertEqual(self.solve_with("4 -1", "-rr")["num_laps"], "1")
        self.assertEqual(self.result("bj-batch-solver h6.cnf")["num_laps"], "1")

    def test_level_0_traces_and_an_unknown_level_gets_a_note(self) -> None:
        self.write("dbg_ben_jose.conf", "// trace\n0 -1\n150 -1\n")
        run = self.call("bj-solver-debug h3.cnf", 0)
        self.assertRegex(run.stdout, r"starting h3\.cnf\nfinished h3\.cnf")
        self.assertIn("dbg_ben_jose.conf:3: ignored", run.stderr)

    def test_a_failed_check_is_an_error_with_its_text_and_stack(self) -> None:
        self.write("dbg_ben_jose.conf", "9 0\n")
        run = self.call("bj-solver-debug h3.cnf", 1)
        self.assertIn("ERR=1", run.stdout)
        self.assertRegex(run.stderr, r"solver\.cpp:\d+: .*fail_check")
        self.assertTrue(re.search(r"^#\d+ bj_solve_file", run.stderr, re.MULTILINE), run.stderr)


class Phi(LegacyCase):
    def test_the_second_run_matches_at_the_first_lap(self) -> None:
        self.assertNotEqual(self.result("bj-phi 4")["num_laps"], "1")
        self.assertEqual(self.result("bj-phi 4 -proof")["num_laps"], "1")
        for page in ("phi_hole_4/phi_hole_4_all_steps.htm", "SKELETON/CNF/Show_Proof.htm"):
            self.assertIn("phi_hole_4.cnf", (self.folder / page).read_text())
        for arguments in ("", "0", "four", "4 5"):
            self.assertIn("Usage", self.call(f"bj-phi {arguments}", 1).stderr)


if __name__ == "__main__":
    unittest.main()
