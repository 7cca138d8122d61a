"""Tests of the benchmark commands, on a mock solver."""
from __future__ import annotations

import csv
import itertools
import lzma
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import formulas
import minimal_cores
import miters
import scoring
from processes import Limit, run_pipeline
from solvers import Answer, Run, Solver

BENCHMARKS = Path(formulas.__file__).parent
MOCK = str(Path(__file__).with_name("mock_solver.sh"))
SATISFIABLE = b"c a comment\np cnf 3 3\n1 2 0 -1\n3 0\n2 -3 0\n%\n0\n"
UNSATISFIABLE = b"p cnf 2 3\n1 2 0\n-1 0\n-2 0\n"


def count_models(formula: formulas.Formula) -> int:
    choices = ((variable, -variable) for variable in range(1, formula.variables + 1))
    return sum(map(formula.is_satisfied_by, itertools.product(*choices)))


class InScratchFolder(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def command(self, name: str, *options: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [sys.executable, "-B", str(BENCHMARKS / name), "--ben-jose", MOCK, "--tsv", "runs.tsv",
             *options], cwd=self.folder, capture_output=True, text=True, check=False)

    def logged(self, solver: str, column: str) -> list[str]:
        with (self.folder / "runs.tsv").open(encoding="utf-8") as log:
            return [row[column] for row in csv.DictReader(log, delimiter="\t")
                    if row["solver"] == solver]


class Miters(unittest.TestCase):
    def test_both_gate_encodings_hold_just_where_the_circuit_is_true(self) -> None:
        exclusive_or = (".model m\n.inputs a \\\n b\n.outputs out\n.names a b both\n11 1\n"
                        ".names a b either\n00 0\n.names both either out\n01 1\n.end\n")
        full, one_sided = (miters.gate_clauses(exclusive_or, half) for half in (False, True))
        self.assertLess(len(one_sided.clauses), len(full.clauses))
        for formula, a, b in itertools.product((full, one_sided), (1, -1), (2, -2)):
            fixed = formulas.Formula(formula.variables, [*formula.clauses, [a], [b]])
            self.assertEqual(count_models(fixed) > 0, a * b < 0)


class Formulas(unittest.TestCase):
    def test_a_disguise_differs_and_keeps_the_number_of_models(self) -> None:
        formula = formulas.parse_dimacs(SATISFIABLE)
        self.assertEqual(formula.clauses, [[1, 2], [-1, 3], [2, -3]])
        for seed in range(10):
            self.assertNotEqual(formula.disguised(seed), formula)
            self.assertEqual(formula.disguised(seed), formula.disguised(seed))
            self.assertEqual(count_models(formula.disguised(seed)), 3)

    def test_a_file_that_is_not_whole_is_refused(self) -> None:
        for text in (b"1 0", b"p cnf 1 2\n1 0", b"p cnf 1 1\n1 0 1", b"p cnf 1 1\n2 0"):
            self.assertRaises(ValueError, formulas.parse_dimacs, text)


class Scores(unittest.TestCase):
    formula = formulas.parse_dimacs(UNSATISFIABLE)

    def test_a_run_with_no_answer_costs_twice_the_limit(self) -> None:
        results = scoring.Results("f")
        for run in (Run(Answer.UNSAT, 1), Run(Answer.UNSAT, 3), Run(Answer.UNKNOWN, 10)):
            results.add(Solver("slow", []), self.formula, run)
        results.add(Solver("fast", []), self.formula, Run(Answer.UNSAT, 0.5))
        self.assertEqual(scoring.par2([results], "slow", 10), (1 + 3 + 20) / 3)
        self.assertEqual(scoring.time_ratios([results], "slow", "fast"), [(6, "f")])

    def test_the_slow_formulas_are_those_that_the_reference_solves_in_over_the_time(self) -> None:
        results = []
        for name, one, two in (("quick", 0.5, 2), ("slow", 4, 1), ("lost", 6, None),
                               ("won", None, 3), ("open", None, None)):
            results.append(scoring.Results(name))
            for solver, seconds in (("one", one), ("two", two)):
                run = Run(Answer.UNSAT, seconds) if seconds else Run(Answer.UNKNOWN, 10)
                results[-1].add(Solver(solver, []), self.formula, run)
        slow = scoring.solved_slowly(results, "one", 1)
        self.assertEqual([formula.name for formula in slow], ["slow", "lost"])
        self.assertEqual(scoring.par2_ratio(slow, "two", "one", 10), (1 + 20) / (4 + 6))
        self.assertIsNone(scoring.par2_ratio([], "two", "one", 10))
        self.assertEqual(scoring.lost_to(results, "two", "one"), ["lost"])

    def test_a_disagreement_that_no_model_settles_counts_against_both(self) -> None:
        results = scoring.Results("f")
        results.add(Solver("yes", [], gives_models=False), self.formula, Run(Answer.SAT, 1))
        results.add(Solver("no", []), self.formula, Run(Answer.UNSAT, 1))
        self.assertEqual(set(results.wrong_answers()), {"yes", "no"})


class Processes(InScratchFolder):
    def test_each_program_feeds_the_next(self) -> None:
        measured = run_pipeline([["echo", "abc"], ["tr", "b", "x"]], Limit(60), self.folder)
        self.assertEqual(measured.output, "axc\n")
        self.assertFalse(measured.timed_out)

    def test_the_limit_ends_a_whole_pipeline_on_either_clock(self) -> None:
        for habit, limit in (("sleeps", Limit(0.1)), ("spins", Limit(0.02, on_cpu=True))):
            measured = run_pipeline([[MOCK, habit], [MOCK, habit]], limit, self.folder)
            self.assertTrue(measured.timed_out)
            self.assertNotEqual(measured.status, 0)


class Compare(InScratchFolder):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "yes.cnf").write_bytes(SATISFIABLE)
        (self.folder / "no.cnf.xz").write_bytes(lzma.compress(UNSATISFIABLE))

    def compare_with(self, habit: str, *options: str) -> subprocess.CompletedProcess[str]:
        return self.command("compare.py", ".", "--solvers", "ben-jose",
                            "--peer", f"mock={shlex.quote(MOCK)} {habit}", *options)

    def test_only_the_trained_run_starts_from_an_earlier_skeleton(self) -> None:
        result = self.command("compare.py", ".", "--disguises", "2",
                              "--solvers", "trained,only-deduc,cadical")
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.assertRegex(result.stdout, r"\| cadical +\| +4/4 \|")
        self.assertEqual(self.logged("cadical", "answer"), ["UNSAT", "UNSAT", "SAT", "SAT"])
        self.assertEqual(self.logged("ben-jose", "laps"), ["1"] * 4)
        self.assertEqual(self.logged("only-deduc", "laps"), ["1"] * 4)
        self.assertEqual(self.logged("trained", "laps"), ["2"] * 4)
        self.assertFalse(set(self.logged("trained", "seed")) & set(self.logged("ben-jose", "seed")))

    def test_repeats_take_turns_and_each_starts_untrained(self) -> None:
        result = self.command("compare.py", "no.cnf.xz", "--config", "other=--only-deduc",
                              "--solvers", "other,ben-jose", "--repeats", "2", "--over", "100")
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        rows = (self.folder / "runs.tsv").read_text().splitlines()[1:]
        self.assertEqual([row.split("\t")[2] for row in rows], ["other", "ben-jose"] * 2)
        self.assertEqual(self.logged("ben-jose", "laps"), ["1"] * 2)
        self.assertRegex(result.stdout, r"(?s)over 100 s.*\| ben-jose \| +0 \| +- \|")

    def test_a_wrong_answer_or_model_fails_the_command(self) -> None:
        for habit, fault in (("says-unsat", "says UNSAT, but it is SAT"),
                             ("says-sat", "gives a model that fails"),
                             ("says-both-signs", "gives a model that fails")):
            result = self.compare_with(habit)
            self.assertEqual(result.returncode, 1)
            self.assertIn(f"WRONG: yes.cnf: mock {fault}", result.stdout)
            self.assertNotRegex(result.stdout, "WRONG: .*ben-jose")

    def test_the_answers_file_catches_what_all_solvers_agree_on(self) -> None:
        (self.folder / "answers").write_text("formula\tanswer\nsome/no.cnf\tSAT\n")
        result = self.command("compare.py", ".", "--solvers", "ben-jose", "--answers", "answers")
        self.assertEqual(result.returncode, 1)
        self.assertIn("WRONG: no.cnf: ben-jose says UNSAT", result.stdout)

    def test_a_crash_is_reported_and_scored_as_unsolved(self) -> None:
        result = self.compare_with("crashes", "--time-limit", "30")
        self.assertIn("exit status 3 after no answer: out of cheese", result.stdout)
        self.assertRegex(result.stdout, r"\| mock +\| +0/2 \| +60.0 \|")

    def test_an_unknown_solver_or_a_missing_file_is_named(self) -> None:
        for options in ((".", "--solvers", "oracle"), ("missing.cnf",)):
            result = self.command("compare.py", *options)
            self.assertEqual(result.returncode, 2)
            self.assertIn(options[-1], result.stderr)


class Pigeonhole(InScratchFolder):
    def test_each_series_has_its_own_training_and_ends_at_the_limit(self) -> None:
        result = self.command("pigeonhole.py", "--holes", "2", "5", "--peers", "cadical")
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.assertEqual(self.logged("only-deduce", "answer"), ["UNSAT", "UNSAT", "unknown"])
        self.assertEqual(self.logged("untrained", "laps"), ["1"] * 4)
        self.assertEqual(self.logged("under-trained", "laps"), ["2"] * 4)
        self.assertEqual(self.logged("trained", "laps"), ["2"] * 4)
        seeds = self.logged("trained", "seed") + self.logged("untrained", "seed")
        self.assertEqual(len(set(seeds)), len(seeds))
        words = set(ElementTree.parse(self.folder / "pigeonhole.svg").getroot().itertext())
        self.assertLessEqual({"under-trained", "cadical", "over 10 s at 4 holes"}, words)


class Revisions(InScratchFolder):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "design").mkdir()
        for number, text in enumerate((SATISFIABLE, UNSATISFIABLE, SATISFIABLE), 1):
            (self.folder / f"design/{number}.cnf").write_bytes(text)

    def test_only_the_warm_runs_share_a_skeleton(self) -> None:
        result = self.command("revisions.py", "design", "--disguise", "--peers", "cadical",
                              "--svg", "plot.svg")
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.assertEqual(self.logged("warm", "laps"), ["1", "2", "3"])
        self.assertEqual(self.logged("warm", "seed"), ["", "2", "3"])
        self.assertEqual(self.logged("cold", "laps"), ["1", "1"])
        self.assertEqual(self.logged("cadical", "answer"), ["SAT", "UNSAT", "SAT"])
        self.assertIn("cadical", ElementTree.parse(self.folder / "plot.svg").getroot().itertext())

    def test_the_rest_of_a_run_has_the_skeleton_of_the_stopped_one_alone(self) -> None:
        result = self.command("resuming.py", "design/1.cnf")
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.assertEqual(self.logged("stopped", "answer"), ["unknown"])
        self.assertEqual(self.logged("rest", "laps"), ["2"])


class MinimalCores(InScratchFolder):
    def test_only_a_minimal_core_passes(self) -> None:
        core = ["1 2 0", "-1 0", "-2 0"]
        faults = [minimal_cores.is_faulty(lines, 2, Limit(30), self.folder)
                  for lines in (core, core[1:], [*core, "1 -2 0"])]
        self.assertEqual(faults, [False, True, True])


if __name__ == "__main__":
    unittest.main()
