"""ben-jose-mpi under a real mpirun. tests/cubes has the rest, over a transport between threads."""

import contextlib
import json
import os
import resource
import shutil
import signal
import subprocess
import time
import unittest
from collections.abc import Iterator
from pathlib import Path

from mpi_jobs import Job, cubes_in, started
from program_case import (BIN, PATIENCE, SOURCE, ProgramCase, Run, clauses_of, lines_of,
                          numbers_in)

SMALL_CUBES = "--set cube_ticks=100000"
MEDIUM = "random-3sat 180 820"
ENDLESS = "random-3sat 700 3150"
LARGE = "random-3sat 9000 45000"


def is_serving(process_id: int | None) -> bool:
    """A rank catches SIGINT once MPI has started."""
    if process_id is None:
        return False
    caught = Path(f"/proc/{process_id}/status").read_text().partition("SigCgt:")[2].split()[0]
    return bool(int(caught, 16) >> (signal.SIGINT - 1) & 1)


class MpirunTest(ProgramCase):
    @contextlib.contextmanager
    def job(self, ranks: int, arguments: str) -> Iterator[Job]:
        command = [str(BIN / "ben-jose-mpi"), *arguments.split()]
        with started(ranks, command, self.folder, PATIENCE, self.environment) as job:
            yield job

    def finish(self, job: Job, status: int, text: str = "") -> Run:
        output, messages = job.process.communicate(text, PATIENCE)
        self.assertEqual(job.process.returncode, status, output[-2000:] + messages)
        return subprocess.CompletedProcess("mpirun", status, output, messages)

    def mpirun(self, ranks: int, arguments: str, status: int, text: str = "") -> Run:
        with self.job(ranks, arguments) as job:
            return self.finish(job, status, text)

    def assert_no_answer(self, run: Run) -> None:
        """After a rank is lost, mpirun sends SIGTERM to rank 0, which may have time to react."""
        self.assertIn(lines_of(run, "s "), ([], ["s UNKNOWN"]))

    @contextlib.contextmanager
    def job_under_way(self, arguments: str = "") -> Iterator[Job]:
        """Rank 1 has answered a cube, and there is no end to them."""
        self.generate("endless.cnf", ENDLESS)
        with self.job(2, f"{SMALL_CUBES} --set trace_cubes=1 {arguments} endless.cnf") as job:
            next(line for line in job.lines() if " rank=1 " in line)
            yield job

    def test_1_2_4_and_8_ranks_give_the_answer_of_cadical_and_a_proof(self) -> None:
        formula = self.generate("a.cnf", MEDIUM)
        peer = subprocess.run(["cadical", "-q", formula], capture_output=True, check=False)
        for ranks in (1, 2, 4, 8):
            run = self.mpirun(
                ranks, f"-q --no-skeleton {SMALL_CUBES} --proof p.json --drat p.drat "
                "--core core.cnf --stats stats.json --report run.html a.cnf", peer.returncode)
            self.assertEqual(run.stdout, "s UNSATISFIABLE\n")
            counters = json.loads((self.folder / "stats.json").read_text())
            self.assertGreater(counters["cubes_solved"], 0)
            self.assertEqual(counters["cubes_bytes_sent"] > 0, ranks > 1)
            self.call("ben-jose check a.cnf p.json", 0)
            self.call("ben-jose check core.cnf p.drat", 0)

    def test_a_model_of_standard_input_comes_out_whole(self) -> None:
        formula = self.generate("a.cnf", "random-3sat 30000 75000")
        run = self.mpirun(2, "--no-skeleton", 10, formula.read_text())
        true = set(numbers_in(lines_of(run, "v")))
        self.assertTrue(all(true.intersection(clause) for clause in clauses_of(formula)))

    def test_a_cube_in_several_pieces_arrives(self) -> None:
        self.generate("a.cnf", LARGE)
        with self.job(2, "--no-skeleton --set cube_ticks=1 --set trace_cubes=1 a.cnf") as job:
            line = next(line for line in job.lines() if " rank=1 " in line)
        self.assertGreater(cubes_in([line])[0].bytes_out, 256 << 10)

    def test_subcommands_and_errors_are_those_of_ben_jose_once(self) -> None:
        self.assertEqual(self.mpirun(3, "generate php 3", 0).stdout,
                         self.call("ben-jose generate php 3", 0).stdout)
        run = self.mpirun(3, "absent.cnf", 1)
        self.assertEqual((run.stdout, run.stderr.count("absent.cnf")), ("", 1))

    def test_a_killed_job_resumes_and_its_proofs_check(self) -> None:
        self.generate("a.cnf", "random-3sat 220 980")
        arguments = f"--root root {SMALL_CUBES} --proof p.json --drat p.drat a.cnf"
        with self.job(2, f"--set trace_cubes=1 {arguments}") as job:
            # Rank 0 is held still, so that the job cannot end before it is seen to have saved.
            next(line for line in job.lines() if "answered=1" in line)
            leader = job.ranks()[0]
            for _ in job.lines():
                os.kill(leader, signal.SIGSTOP)
                figures = self.call("ben-jose skeleton stats --root root", 0).stdout.split()
                if figures[figures.index("lemmas") + 1] != "0":
                    break
                os.kill(leader, signal.SIGCONT)
            job.kill_ranks()
            job.process.communicate()
        self.mpirun(3, f"--stats stats.json {arguments}", 20)
        self.assertGreater(json.loads((self.folder / "stats.json").read_text())["cubes_resumed"], 0)
        self.call("ben-jose check a.cnf p.json", 0)
        if shutil.which("drat-trim"):
            check = subprocess.run(["drat-trim", "a.cnf", "p.drat"], cwd=self.folder, text=True,
                                   capture_output=True, check=False)
            self.assertIn("s VERIFIED", check.stdout)

    def test_a_limit_or_a_signal_gives_unknown(self) -> None:
        self.generate("endless.cnf", ENDLESS)
        self.assertEqual(self.mpirun(2, "-q --time-limit 0.3 endless.cnf", 0).stdout, "s UNKNOWN\n")
        for rank, number in ((None, signal.SIGUSR1), (0, signal.SIGINT), (1, signal.SIGTERM)):
            with self.job_under_way() as job:
                os.kill(job.process.pid if rank is None else job.ranks()[rank], number)
                self.assertEqual(lines_of(self.finish(job, 0), "s "), ["s UNKNOWN"])

    def test_a_killed_worker_ends_the_job_without_an_answer(self) -> None:
        with self.job_under_way() as job:
            os.kill(job.ranks()[1], signal.SIGKILL)
            self.assert_no_answer(self.finish(job, 128 + signal.SIGKILL))

    def test_a_worker_without_memory_gives_an_error(self) -> None:
        formula = self.generate("a.cnf", LARGE).read_text()
        with self.job(2, "--no-skeleton --set cube_ticks=1") as job:
            while not is_serving(job.ranks().get(1)):
                self.assertIsNone(job.process.poll())
                time.sleep(0.01)
            resource.prlimit(job.ranks()[1], resource.RLIMIT_AS, (0, 0))
            run = self.finish(job, 1, formula)
        self.assert_no_answer(run)
        self.assertIn("rank 1", run.stderr)

    def test_the_benchmark_gives_a_row_for_each_formula(self) -> None:
        self.generate("a.cnf", "php 5")
        table = subprocess.run(
            [SOURCE / "benchmarks/ranks.py", "speed", "a.cnf", "--ranks", "2", "--programs", BIN],
            cwd=self.folder, text=True, capture_output=True, check=True).stdout
        self.assertRegex(table, r"\| a.cnf +\| +UNSAT( \| +[0-9.]+){3} \|")

    def test_a_hung_worker_gives_an_error(self) -> None:
        with self.job_under_way("--set rank_timeout=1") as job:
            os.kill(job.ranks()[1], signal.SIGSTOP)
            run = self.finish(job, 1)
        self.assertIn("rank 1 has stopped answering", run.stderr)


if __name__ == "__main__":
    unittest.main()
