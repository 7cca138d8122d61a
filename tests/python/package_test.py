"""The package ben_jose, as the build has laid it out."""

import itertools
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from pathlib import Path

import ben_jose
from ben_jose import LimitReached, Solver, SolverError

PROGRAM = Path(os.environ["BJ_BUILT"]) / "bin/ben-jose"
# Only so that a hang fails the test.
PATIENCE = 120


def random_clauses(seed: int, variables: int, count: int) -> list[list[int]]:
    draw = random.Random(seed)
    return [[draw.choice((1, -1)) * name for name in draw.sample(range(1, variables + 1), 3)]
            for _ in range(count)]


def pigeonhole(holes: int) -> list[list[int]]:
    rows = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    return rows + [[-one, -other] for column in zip(*rows)
                   for one, other in itertools.combinations(column, 2)]


def all_models(clauses: list[list[int]], variables: int) -> list[tuple[int, ...]]:
    choices = itertools.product(*((-name, name) for name in range(1, variables + 1)))
    return [each for each in choices if all(set(clause) & set(each) for clause in clauses)]


# Far beyond any solver, but only while variable 3000 is assumed.
ENDLESS = [[*clause, -3000] for clause in random_clauses(1, 2000, 8600)]


def laps_to_refute(root: str) -> int:
    with Solver(pigeonhole(14), root=root) as solver:
        assert not solver.solve()
        return solver.accum_stats()["laps"]


def add_zero(_: int) -> None:
    Solver().add_clause([0])


def start_endless_solve(solver: Solver, outcomes: list[object]) -> threading.Thread:
    """Returns once the call is running, which only a thread without the GIL lets it see."""
    def solve() -> None:
        try:
            outcomes.append(solver.solve_limited([3000], expect_interrupt=True))
        except SolverError as error:
            outcomes.append(error)

    thread = threading.Thread(target=solve, daemon=True)
    thread.start()
    while True:
        try:
            solver.nof_vars()
        except SolverError as error:
            assert "busy" in str(error)
            return thread


class Case(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="ben-jose-test-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)


class Answers(Case):
    def test_models_cores_and_counts_agree_with_brute_force(self) -> None:
        for seed in range(60):
            clauses = [*random_clauses(seed, 7, 5 + seed // 2), [7, -7]]
            assumed = [literal for clause in random_clauses(seed + 99, 7, 1) for literal in clause]
            models = all_models(clauses, 7)
            fitting = [model for model in models if set(assumed) <= set(model)]
            with Solver(bootstrap_with=clauses) as solver:
                self.assertEqual((solver.nof_vars(), solver.nof_clauses()), (7, len(clauses)))
                self.assertEqual(solver.count_models(assumed), len(fitting))
                self.assertEqual(solver.count_models(projection=[1, 2]),
                                 len({model[:2] for model in models}))
                self.assertIs(solver.solve(assumptions=assumed), bool(fitting))
                if fitting:
                    self.assertIn(tuple(solver.get_model() or ()), fitting)
                    self.assertIsNone(solver.get_core())
                    self.assertIsNone(solver.get_minimal_core())
                else:
                    self.assertIsNone(solver.get_model())
                    self.assertLessEqual(set(solver.get_core() or ()), set(assumed))
                    core = set(solver.get_minimal_core() or ())
                    self.assertFalse(any(core <= set(model) for model in models))
                    for literal in core:
                        self.assertTrue(any(core - {literal} <= set(model) for model in models))
                self.assertCountEqual(map(tuple, solver.enum_models(assumed)), fitting)
                self.assertCountEqual(map(tuple, solver.enum_models()), set(models) - set(fitting))

    def test_the_empty_formula_has_one_model_and_the_empty_clause_none(self) -> None:
        self.assertEqual(list(Solver().enum_models()), [[]])
        solver = Solver([[]])
        self.assertFalse(solver.solve([1]))
        self.assertEqual(solver.get_core(), [])

    def test_a_count_may_have_thousands_of_digits(self) -> None:
        self.assertTrue(Solver([[1, 20_000]]).count_models() == 3 << 19_998)

    def test_any_iterable_of_integers_will_do(self) -> None:
        class Index:
            def __index__(self) -> int:
                return -2

        solver = Solver((clause for clause in [range(1, 3), {-1, 3}]))
        solver.add_clause(iter([Index()]))  # type: ignore[arg-type]
        self.assertTrue(solver.solve(()))
        self.assertEqual(solver.get_model(), [1, -2, 3])

    def test_phases_choose_among_the_models(self) -> None:
        solver = Solver([[1, 2, 3]])
        for phases in ([1, -2, 3, -4], [-1, 2, -3, 4]):
            solver.set_phases(literals=phases)
            self.assertTrue(solver.solve())
            self.assertEqual(solver.get_model(), phases)

    def test_a_proof_under_assumptions_checks(self) -> None:
        solver = Solver([[*clause, -500] for clause in pigeonhole(9)], proof=True)
        self.assertFalse(solver.solve([500]))
        solver.write_clauses(self.folder / "f.cnf", [500])
        solver.write_proof(self.folder / "proof", "binary-lrat")
        subprocess.run([PROGRAM, "check", "f.cnf", "proof"], cwd=self.folder, check=True,
                       capture_output=True)
        again = Solver()
        again.add_file(self.folder / "f.cnf")
        self.assertEqual(again.nof_clauses(), solver.nof_clauses() + 1)

    def test_the_version_is_the_programs(self) -> None:
        said = subprocess.run([PROGRAM, "--version"], capture_output=True, text=True, check=True)
        self.assertEqual(said.stdout.split()[1], ben_jose.__version__)


class Mistakes(Case):
    def test_what_is_no_literal_is_named_and_adds_nothing(self) -> None:
        solver = Solver([[1, 2]])
        calls = (solver.add_clause, solver.solve, solver.solve_limited, solver.set_phases,
                 lambda literals: solver.append_formula([[-1], literals]))
        cases: list[tuple[object, type[Exception], str]] = [
            (0, ValueError, "zero"), (1.0, TypeError, "float 1.0"), ("1", TypeError, "str"),
            (True, TypeError, "bool"), (None, TypeError, "None"), ([1], TypeError, "list"),
            (2**31, OverflowError, "2147483648 is too large"),
            (-2**31, OverflowError, "too large"), (10**5000, OverflowError, "too large")]
        for call, (literal, kind, words) in itertools.product(calls, cases):
            with self.assertRaisesRegex(kind, words):
                call([9, literal])
        with self.assertRaisesRegex(TypeError, "a list of literals, not 1"):
            solver.append_formula([1, 2])  # type: ignore[list-item]
        self.assertEqual((solver.nof_vars(), solver.nof_clauses()), (2, 1))
        self.assertTrue(solver.solve([1, -2]))

    def test_the_arguments_of_pysat_are_accepted(self) -> None:
        solver = Solver(name="cadical153", use_timer=True, with_proof=True)
        self.assertIs(solver.add_clause([1, 2], no_return=False), True)
        self.assertIsNone(solver.append_formula([[-1, -2]]))
        self.assertEqual(solver.count_models(), 2)
        self.assertEqual(solver.get_option("proof"), "1")
        with self.assertRaisesRegex(ValueError, "Ctrl-C"):
            solver.set_option("progress_interval", 3)

    def test_every_call_after_delete_says_so(self) -> None:
        with Solver([[1]]) as solver:
            solver.solve()
        solver.delete()
        arguments = {"add_clause": [[1]], "append_formula": [[]], "add_file": ["f"],
                     "write_proof": ["f"], "write_clauses": ["f"], "set_option": ["seed", 1],
                     "get_option": ["seed"]}
        for name in set(vars(Solver)) - {"delete"}:
            if not name.startswith("_"):
                with self.subTest(name), self.assertRaisesRegex(SolverError, "deleted"):
                    getattr(solver, name)(*arguments.get(name, []))

    def test_a_generator_may_delete_the_solver_that_is_reading_it(self) -> None:
        solver = Solver()
        with self.assertRaisesRegex(SolverError, "deleted"):
            solver.append_formula([solver.delete() or 1] for _ in range(2))  # type: ignore

    def test_the_librarys_errors_and_warnings_come_through(self) -> None:
        with self.assertRaisesRegex(ValueError, "no option 'colour'"):
            Solver(colour=1)
        (self.folder / "bad.cnf").write_text("p cnf 1 1\n2 0\n")
        with self.assertRaisesRegex(ValueError, "bad.cnf:2:1"):
            Solver().add_file(self.folder / "bad.cnf")
        with self.assertRaisesRegex(OSError, "cannot open"):
            Solver().add_file(self.folder / "missing")
        with self.assertRaisesRegex(SolverError, "no proof"):
            Solver().write_proof(self.folder / "proof")
        with self.assertWarns(RuntimeWarning):
            self.assertFalse(Solver(pigeonhole(12), root=self.folder / "bad.cnf").solve())


class Stopping(Case):
    def test_a_budget_holds_for_each_limited_solve_and_no_other(self) -> None:
        solver = Solver(random_clauses(2, 150, 700))
        solver.conf_budget(20)
        for calls in (1, 2):
            self.assertIsNone(solver.solve_limited())
            self.assertEqual(solver.accum_stats()["conflicts"], 20 * calls)
        self.assertIsNone(solver.get_model())
        self.assertIs(solver.solve(), False)
        self.assertTrue(all(solver.accum_stats()[name] > 0
                            for name in ("restarts", "decisions", "propagations")))

    def test_a_plain_solve_never_passes_a_limit_off_as_an_answer(self) -> None:
        solver = Solver(ENDLESS, time_limit=0.01)
        with self.assertRaisesRegex(LimitReached, "time limit"):
            solver.solve([3000])

    def test_another_thread_runs_meanwhile_and_may_interrupt(self) -> None:
        solver = Solver(ENDLESS)
        outcomes: list[object] = []
        thread = start_endless_solve(solver, outcomes)
        solver.interrupt()
        thread.join(PATIENCE)
        self.assertEqual(outcomes, [None])
        self.assertTrue(solver.solve([-3000]))
        solver.interrupt()
        solver.clear_interrupt()
        self.assertIsNotNone(solver.get_model())
        self.assertTrue(solver.solve_limited([-3000]))
        solver.interrupt()
        self.assertIsNone(solver.solve_limited([-3000]))

    def test_deleting_stops_a_call_in_another_thread(self) -> None:
        solver = Solver(ENDLESS)
        outcomes: list[object] = []
        thread = start_endless_solve(solver, outcomes)
        solver.delete()
        thread.join(PATIENCE)
        self.assertIn("deleted", str(outcomes[0]))

    def test_ctrl_c_raises_and_the_solver_goes_on(self) -> None:
        self.addCleanup(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT))
        signal.signal(signal.SIGINT, signal.default_int_handler)
        for threads in (1, 2):
            solver = Solver(ENDLESS, threads=threads)
            with self.assertRaises(KeyboardInterrupt):
                threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
                solver.solve_limited([3000])
            self.assertTrue(solver.solve([-3000]))

    def test_python_ends_in_order_while_a_daemon_thread_solves(self) -> None:
        code = "from package_test import *; start_endless_solve(Solver(ENDLESS), [])"
        subprocess.run([sys.executable, "-B", "-c", code], cwd=Path(__file__).parent, check=True,
                       timeout=PATIENCE)


class Processes(Case):
    def test_workers_share_a_root_and_their_exceptions_come_back(self) -> None:
        for method in ("fork", "spawn"):
            root = str(self.folder / method)
            with multiprocessing.get_context(method).Pool(2) as pool:
                self.assertGreater(max(pool.map(laps_to_refute, [root] * 2)), 1)
                self.assertEqual(pool.map(laps_to_refute, [root] * 3), [1, 1, 1])
                with self.assertRaisesRegex(ValueError, "zero"):
                    pool.map(add_zero, [0])

    def test_a_forked_child_goes_on_with_its_parents_solver(self) -> None:
        solver = Solver([[*clause, -500] for clause in pigeonhole(12)], root=self.folder)
        self.assertTrue(solver.solve())
        child = multiprocessing.get_context("fork").Process(
            target=lambda: sys.exit(solver.solve([500])))
        child.start()
        child.join(PATIENCE)
        self.assertEqual(child.exitcode, 0)
        self.assertFalse(solver.solve([500]))
        self.assertEqual(solver.accum_stats()["finds"], 1)


if __name__ == "__main__":
    unittest.main()
