"""bj-batch-solver with -threads.

A named pipe in a list holds one worker until the test feeds it. That fixes the order in which the
entries finish, with no timing.
"""

import os
import resource
import signal
import subprocess
import time
import unittest
from typing import TextIO

from program_case import PATIENCE, SANITIZED, ProgramCase, lines_of

SATISFIABLE = "p cnf 2 1\n1 2 0\n"
UNSATISFIABLE = "p cnf 1 2\n1 0\n-1 0\n"
LAPS = 2


def answers_in(text: str) -> list[str]:
    """The path and the result of each result string."""
    return [" ".join(line.split("|")[:2]) for line in text.splitlines()
            if line.endswith("|") and not line.startswith(("file_path|", "finished ", "TEST_"))]


class ParallelCase(ProgramCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("yes.cnf", SATISFIABLE)
        self.write("no.cnf", UNSATISFIABLE)

    def make_list(self, names: str) -> None:
        self.write("all.lst", "\n".join(names.split()))
        for name in names.split():
            if name.startswith("pipe"):
                os.mkfifo(self.folder / name)

    def when_read(self, pipe: str) -> TextIO:
        """Waits until a worker has started on the pipe. Closing the result ends the formula."""
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            try:
                descriptor = os.open(self.folder / pipe, os.O_WRONLY | os.O_NONBLOCK)
            except OSError:
                time.sleep(0.005)
                continue
            writer = open(descriptor, "w", encoding="ascii")
            self.addCleanup(writer.close)
            return writer
        self.fail(f"no worker opened {pipe}")

    def feed(self, pipe: str, text: str) -> None:
        with self.when_read(pipe) as writer:
            writer.write(text)

    def finish(self, process: "subprocess.Popen[str]", status: int) -> str:
        output, errors = process.communicate(timeout=PATIENCE)
        self.assertEqual(process.returncode, status, output + errors)
        return output

    def log(self) -> str:
        return (self.folder / "all.lst_results.log").read_text()


class Order(ParallelCase):
    def test_a_result_is_written_once_all_earlier_ones_are(self) -> None:
        self.make_list("pipe1 yes.cnf missing.cnf pipe2 no.cnf pipe3")
        process = self.start("bj-batch-solver all.lst -threads 2")
        second = self.when_read("pipe2")
        self.assertEqual(self.log(), "")
        self.feed("pipe1", UNSATISFIABLE)
        third = self.when_read("pipe3")
        early = ["pipe1 no_satisf", "yes.cnf yes_satisf", "missing.cnf error"]
        self.assertEqual(answers_in(self.log()), early)
        for writer in (third, second):
            writer.write(SATISFIABLE)
            writer.close()
        output = self.finish(process, 1)
        late = ["pipe2 yes_satisf", "no.cnf no_satisf", "pipe3 yes_satisf"]
        self.assertEqual(answers_in(output), early + late)
        self.assertIn(self.log(), output)
        self.assertIn("YES_SAT=3 NO_SAT=2 TMOUT=0 MMOUT=0 ERR=1 UNKNOWN_SAT=0", output)

    def test_any_number_of_threads_gives_the_answers_of_one(self) -> None:
        self.write("bad.cnf", "p cnf 1 1\nx\n")
        for size in range(3, 7):
            self.generate(f"h{size}.cnf", f"php {size}")
            self.generate(f"r{size}.cnf", f"random-3sat 60 {size * 60}")
        self.make_list("h6.cnf r3.cnf h5.cnf bad.cnf h6.cnf r4.cnf h4.cnf r5.cnf h3.cnf r6.cnf")
        expected = answers_in(self.call("bj-batch-solver all.lst -root one", 1).stdout)
        for threads in (0, 11):
            run = self.call(f"bj-batch-solver all.lst -threads {threads} -root r{threads}", 1)
            self.assertEqual(answers_in(run.stdout), expected)
            self.assertRegex(run.stderr, r"\Abad\.cnf:2:1: .*\n\Z")
            self.call(f"ben-jose skeleton verify --root r{threads}", 0)

    def test_a_single_formula_takes_the_threads(self) -> None:
        self.generate("hard.cnf", "php 14")
        process = self.start("bj-batch-solver hard.cnf -only_deduc -threads 4")
        deadline = time.monotonic() + PATIENCE
        while len(os.listdir(f"/proc/{process.pid}/task")) < 4:
            self.assertIsNone(process.poll())
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.005)
        process.send_signal(signal.SIGINT)
        self.assertEqual(answers_in(self.finish(process, 0)), ["hard.cnf unknown"])

    def test_a_trace_stays_with_its_entry(self) -> None:
        self.write("dbg_ben_jose.conf", "0 -1\n")
        self.make_list("pipe1 no.cnf pipe2")
        process = self.start("bj-solver-debug all.lst -threads 2")
        self.feed("pipe2", SATISFIABLE)
        self.feed("pipe1", SATISFIABLE)
        lines = [line.split("|")[0] for line in self.finish(process, 0).splitlines()[1:10]]
        self.assertEqual(lines, [start + name for name in ("pipe1", "no.cnf", "pipe2")
                                 for start in ("starting ", "finished ", "")])


class Sharing(ParallelCase):
    def test_what_one_worker_trains_serves_another(self) -> None:
        self.generate("h6.cnf", "php 6 --seed 1")
        disguise = self.call("ben-jose generate php 6 --seed 2", 0).stdout
        self.make_list("pipe1 h6.cnf pipe2")
        process = self.start("bj-batch-solver all.lst -threads 2")
        self.feed("pipe2", SATISFIABLE)
        self.feed("pipe1", disguise)
        self.finish(process, 0)
        trained, untrained, _ = (line.split("|") for line in self.log().splitlines())
        self.assertEqual(trained[LAPS], "1")
        self.assertNotEqual(untrained[LAPS], "1")

    def test_workers_may_write_one_proof_and_the_viewer_shows_the_lists_last(self) -> None:
        self.generate("h5.cnf", "php 5")
        self.make_list("pipe1" + " h5.cnf" * 6 + " pipe2")
        process = self.start("bj-batch-solver all.lst -threads 4 -proof")
        self.feed("pipe2", SATISFIABLE)
        self.feed("pipe1", UNSATISFIABLE)
        proof = self.finish(process, 0).split("LAST_PROOF_PATH=")[1].splitlines()[0]
        self.call(f"ben-jose check h5.cnf {proof}", 0)
        self.assertEqual(len(list((self.folder / "SKELETON/PROOFS").iterdir())), 2)
        self.assertIn("h5.cnf", (self.folder / "SKELETON/CNF/Show_Proof.htm").read_text())

    def test_a_test_compares_the_answer_and_the_size_but_not_the_laps(self) -> None:
        self.generate("h6.cnf", "php 6")
        self.make_list("h6.cnf yes.cnf no.cnf")
        for first in ("-test", "-test-save"):
            self.call(f"bj-batch-solver all.lst -threads 2 -only_deduc {first}", 0)
            self.call("bj-batch-solver all.lst -threads 2 -test", 0)
            self.call("bj-batch-solver all.lst -test", 1)
        self.write("h6.cnf.test", "no result string\n")
        self.write("yes.cnf", "p cnf 3 1\n1 2 0\n")
        self.write("no.cnf", "p cnf 1 2\n1 0\n1 0\n")
        failures = lines_of(self.call("bj-batch-solver all.lst -threads 2 -test", 1), "TEST_FAILED")
        self.assertEqual([line.split()[1:3] for line in failures], [
            ["h6.cnf.test:", "not"], ["yes.cnf.test:", "expected"], ["no.cnf.test:", "expected"]])


class Trouble(ParallelCase):
    def test_ctrl_c_stops_every_worker_and_keeps_what_was_finished(self) -> None:
        self.make_list("pipe1 no.cnf pipe2 yes.cnf")
        process = self.start("bj-batch-solver all.lst -threads 2 -proof")
        self.when_read("pipe1")
        self.when_read("pipe2")
        process.send_signal(signal.SIGINT)
        output = self.finish(process, 1)
        self.assertEqual(answers_in(self.log()),
                         ["pipe1 unknown", "no.cnf no_satisf", "pipe2 unknown"])
        self.assertIn("YES_SAT=0 NO_SAT=1 TMOUT=0 MMOUT=0 ERR=0 UNKNOWN_SAT=2", output)
        self.assertIn("VIEWER_PATH=", output)

    def test_only_the_formula_that_takes_the_memory_is_given_up(self) -> None:
        self.generate("large.cnf", "random-3sat 100000 430000")
        # Small, and still running when the large one has been read.
        self.generate("small.cnf", "php 7" if SANITIZED else "php 8")
        self.make_list("small.cnf large.cnf small.cnf large.cnf pipe1 yes.cnf")
        # A sanitizer's own records count too.
        limit = 40000 if SANITIZED else 10000
        process = self.start(f"bj-batch-solver all.lst -threads 3 -only_deduc -max_mem {limit}")
        self.feed("pipe1", UNSATISFIABLE)
        self.assertIn("YES_SAT=1 NO_SAT=3 TMOUT=0 MMOUT=2 ERR=0", self.finish(process, 0))
        self.assertEqual(answers_in(self.log())[:4],
                         ["small.cnf no_satisf", "large.cnf unknown"] * 2)

    def test_a_log_that_cannot_be_written_stops_every_worker(self) -> None:
        self.make_list("yes.cnf pipe1 pipe2")
        (self.folder / "all.lst_results.log").symlink_to("/dev/full")
        self.assertIn("cannot write", self.call("bj-batch-solver all.lst -threads 3", 1).stderr)

    @unittest.skipIf(SANITIZED, "a sanitizer cannot start with this limit")
    def test_the_batch_goes_on_if_no_thread_can_be_started(self) -> None:
        self.make_list("yes.cnf no.cnf")
        # The limit is also the size of a new thread's stack, and this is all the address space.
        run = self.call("bj-batch-solver all.lst -threads 2", 0,
                        limit=(resource.RLIMIT_STACK, 1 << 47))
        self.assertIn("working on 1 of 2 threads", run.stderr)
        self.assertEqual(answers_in(run.stdout), ["yes.cnf yes_satisf", "no.cnf no_satisf"])

    def test_a_bad_number_of_threads_is_refused(self) -> None:
        for count in ("", "-1", "1025", "two", "2.5", "99999999999999999999"):
            run = self.call(f"bj-batch-solver no.cnf -threads {count}", 1)
            self.assertIn("-threads", run.stderr)
        self.assertFalse((self.folder / "no.cnf_results.log").exists())


if __name__ == "__main__":
    unittest.main()
