"""Outputs as Unix tools treat them, compressed files, limits from outside, and counts."""

import bz2
import gzip
import lzma
import os
import resource
import select
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable

from program_case import BIN, PATIENCE, SANITIZED, ProgramCase, lines_of

OUTPUTS = ("--core", "--proof", "--drat", "--lrat")


class Arguments(ProgramCase):
    def test_a_counting_argument_is_told_in_words_only_when_asked(self) -> None:
        self.generate("a.cnf", "capacity 41 1 8 5 2")
        words = "these 41 clauses need more than those 8 limits of 5 allow"
        run = self.call("ben-jose --no-skeleton -v --report a.html --proof a.json a.cnf", 20)
        self.assertIn(f"c {words}\n", run.stdout)
        self.assertIn(words, (self.folder / "a.html").read_text())
        self.assertIn("sums: ", self.call("ben-jose check a.cnf a.json", 0).stdout)
        self.assertNotIn(words, self.call("ben-jose --no-skeleton a.cnf", 20).stdout)


class Pipes(ProgramCase):
    def assert_ends(self, pipe: int) -> None:
        self.assertTrue(select.select([pipe], [], [], PATIENCE)[0])
        os.set_blocking(pipe, True)
        while os.read(pipe, 1 << 16):
            pass
        os.close(pipe)

    def test_a_waiting_reader_sees_the_end_however_the_run_ends(self) -> None:
        self.write("sat.cnf", "p cnf 1 1\n1 0\n")
        self.write("bad.cnf", "p cnf 1 1\n2 0\n")
        self.generate("hard.cnf", "random-3sat 700 3150")
        os.mkfifo(self.folder / "pipe")
        runs = (("sat.cnf", 10), ("bad.cnf", 1), ("absent.cnf", 1), ("sat.cnf --set no=1", 1),
                ("hard.cnf --time-limit 0.02", 0))
        for output in (*OUTPUTS, "--stats"):
            for arguments, status in runs:
                with self.subTest(output=output, arguments=arguments):
                    pipe = os.open(self.folder / "pipe", os.O_RDONLY | os.O_NONBLOCK)
                    process = self.start(f"ben-jose -q --no-skeleton {arguments} {output} pipe")
                    self.assert_ends(pipe)
                    self.assertEqual(process.wait(), status)

    def test_one_reader_who_comes_late_may_take_the_pipes_in_turn(self) -> None:
        self.write("sat.cnf", "p cnf 1 1\n1 0\n")
        for name in "abc":
            os.mkfifo(self.folder / name)
        process = self.start("ben-jose -q --no-skeleton sat.cnf --drat a --lrat b --stats c")
        time.sleep(0.3)
        run = subprocess.run(["cat", "a", "b", "c"], cwd=self.folder, capture_output=True,
                             timeout=PATIENCE, check=True)
        self.assertTrue(run.stdout.startswith(b"{"))
        self.assertEqual(process.wait(), 10)

    def test_a_limit_ends_the_wait_for_a_reader(self) -> None:
        self.write("sat.cnf", "p cnf 1 1\n1 0\n")
        os.mkfifo(self.folder / "pipe")
        for command in ("--stats pipe", "--report pipe", "models --stats pipe"):
            run = self.call(f"ben-jose {command} sat.cnf --no-skeleton --time-limit 0.2", 10)
            self.assertIn("pipe has no reader", run.stderr)

    def test_a_dash_is_the_standard_output(self) -> None:
        self.generate("f.cnf", "php 5")
        for output in (*OUTPUTS, "--stats", "--report"):
            self.call(f"ben-jose f.cnf -q --no-skeleton {output} file", 20)
            run = self.call(f"ben-jose f.cnf -q --no-skeleton {output} -", 20)
            self.assertEqual(run.stdout[:20], (self.folder / "file").read_text()[:20])
            self.assertTrue(run.stdout.endswith("\ns UNSATISFIABLE\n"))
            if output in ("--drat", "--lrat"):
                self.call("ben-jose check f.cnf -", 0, run.stdout)
        self.assertFalse((self.folder / "-").exists())


class CallersFiles(ProgramCase):
    def test_an_open_file_gets_the_output_and_keeps_its_mode_and_its_name(self) -> None:
        self.generate("f.cnf", "php 5")
        self.write("sat.cnf", "p cnf 1 1\n1 0\n")
        for output in OUTPUTS:
            with self.subTest(output), tempfile.NamedTemporaryFile(dir=self.folder) as file:
                for formula, status in (("sat.cnf", 10), ("f.cnf", 20), ("sat.cnf", 10)):
                    self.call(f"ben-jose {formula} --no-skeleton {output} {file.name}", status)
                    self.assertTrue(os.path.samestat(os.fstat(file.fileno()), os.stat(file.name)))
                    self.assertEqual(os.stat(file.name).st_mode & 0o777, 0o600)
                    seen = os.pread(file.fileno(), 1 << 24, 0).decode()
                    self.assertEqual(bool(seen), status == 20)
                    if seen and output != "--core":
                        self.call("ben-jose check f.cnf -", 0, seen)

    def test_no_old_bytes_follow_what_is_written_to_a_descriptor(self) -> None:
        self.write("f.cnf", "p cnf 1 2\n1 0\n-1 0\n")
        with open(self.write("old", 1000 * "old "), "r+", encoding="ascii") as file:
            subprocess.run([BIN / "ben-jose", "--no-skeleton", "-q", "f.cnf", "--drat",
                            f"/dev/fd/{file.fileno()}"], cwd=self.folder, check=False,
                           capture_output=True, pass_fds=[file.fileno()])
        self.assertEqual((self.folder / "old").read_text(), "0\n")

    def test_no_name_of_an_older_proof_still_has_it(self) -> None:
        self.write("sat.cnf", "p cnf 1 1\n1 0\n")
        self.write("alone", "0\n")
        os.link(self.write("first", "0\n"), self.folder / "second")
        os.symlink(self.write("behind", "0\n"), self.folder / "link")
        self.call("ben-jose sat.cnf --no-skeleton --drat alone --core first --proof link", 10)
        self.assertFalse((self.folder / "alone").exists())
        for name in ("second", "link"):
            self.assertEqual((self.folder / name).read_text(), "")


def through(*command: str) -> Callable[[bytes], bytes]:
    return lambda data: subprocess.run(command, input=data, capture_output=True, check=True).stdout


class Compression(ProgramCase):
    def test_an_output_is_compressed_by_its_suffix(self) -> None:
        self.generate("f.cnf", "php 12")
        readers: dict[str, Callable[[bytes], bytes]] = {
            ".gz": gzip.decompress, ".xz": lzma.decompress, ".lzma": lzma.decompress,
            ".bz2": bz2.decompress, ".zst": through("zstd", "-d")}
        for output in OUTPUTS:
            self.call(f"ben-jose f.cnf --no-skeleton {output} out", 20)
            for suffix, read in readers.items():
                self.call(f"ben-jose f.cnf --no-skeleton {output} out{suffix}", 20)
                self.assertEqual(read((self.folder / f"out{suffix}").read_bytes()),
                                 (self.folder / "out").read_bytes())
        self.call("ben-jose f.cnf --no-skeleton --proof p.json.gz --viewer page", 20)
        proof = gzip.decompress((self.folder / "p.json.gz").read_bytes()).decode()
        self.assertTrue(proof[:200] in (self.folder / "page").read_text())

    def test_input_is_read_as_gzip_and_xz_read_it(self) -> None:
        text = self.generate("f.cnf", "random-3sat 20000 30000").read_bytes()
        expected = self.call("ben-jose f.cnf -q --only-deduc", 10).stdout
        packed = [through("compress", "-b", bits)(text) for bits in ("10", "13", "16")]
        packed.append(through("lzip", "-0")(text))
        for settings in ({"dict_size": 4096}, {"dict_size": 3 << 12, "lc": 0, "pb": 0},
                         {"lc": 1, "lp": 3, "pb": 4}):
            filters = [{"id": lzma.FILTER_LZMA1, "preset": 0, **settings}]
            packed.append(lzma.compress(text, lzma.FORMAT_ALONE, filters=filters))
        for number, data in enumerate(packed):
            with self.subTest(number):
                (self.folder / "packed").write_bytes(data)
                self.assertEqual(self.call("ben-jose packed -q --only-deduc", 10).stdout, expected)

    def test_what_is_forgiven_is_told(self) -> None:
        (self.folder / "f.gz").write_bytes(gzip.compress(b"p cnf 1 2\n1 0\n-1 0\n") + b"junk\n")
        self.assertIn("f.gz: the 5 bytes after", self.call("ben-jose f.gz -q", 20).stderr)
        self.write("cut.cnf", "p cnf 2 4\n1 2\n1 -2 0\n-1 2 0\n-1 -2 0\n")
        for command, status in (("", 10), ("models", 10), ("check", 1)):
            proof = "f.gz" if command == "check" else ""
            run = self.call(f"ben-jose {command} cut.cnf {proof} -q --relaxed", status)
            self.assertRegex(run.stderr, "warning: cut.cnf:6:1: .*3 of 4 clauses")


class Limits(ProgramCase):
    def test_a_limit_or_a_signal_cuts_a_model_of_billions_short(self) -> None:
        self.write("f.cnf", "p cnf 2000000000 2\n1 0\n-2 0\n")
        for seconds in (0.5, 0):
            process = self.start(f"ben-jose f.cnf -q --no-skeleton --time-limit {seconds}")
            assert process.stdout and process.stderr
            self.assertEqual(process.stdout.readline(), "s SATISFIABLE\n")
            time.sleep(seconds)
            if not seconds:
                process.terminate()
            rest = process.stdout.read(30_000_000)
            self.assertLess(len(rest), 30_000_000)
            self.assertFalse(rest.endswith(" 0\n"))
            self.assertIn("cut the model short", process.stderr.read())
            self.assertEqual(process.wait(), 0)

    def test_a_limit_stops_the_writing_of_a_count(self) -> None:
        run = self.call("ben-jose models --count -q --time-limit 0.005", 0, "p cnf 16777216 0\n")
        self.assertEqual(run.stdout, "s UNKNOWN\n")

    @unittest.skipIf(SANITIZED, "A sanitizer reserves terabytes.")
    def test_a_count_that_memory_cannot_hold_is_an_error_and_no_abort(self) -> None:
        self.write("f.cnf", "p cnf 16777216 0\n")
        for megabytes in (24, 28, 32, 40):
            run = self.call("ben-jose models --count f.cnf --no-skeleton", 1,
                            limit=(resource.RLIMIT_AS, megabytes << 20))
            self.assertEqual(run.stderr, "ben-jose: out of memory\n")

    def test_the_limit_on_processor_time_answers_unknown(self) -> None:
        self.generate("f.cnf", "random-3sat 700 3150")
        process = self.start("ben-jose f.cnf -q --no-skeleton")
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (1, 100))
        self.assertEqual(process.communicate(timeout=PATIENCE)[0], "s UNKNOWN\n")
        self.assertEqual(process.returncode, 0)


class Options(ProgramCase):
    def test_a_usage_error_names_the_unknown_option(self) -> None:
        for arguments in ("-z 5 f.cnf", "f.cnf -z", "models -z 5 f.cnf", "check -z 5 f.cnf proof",
                          "skeleton export -z 5 tree", "generate php -z 5"):
            self.assertIn("unknown option -z (", self.call(f"ben-jose {arguments}", 1).stderr)

    def test_a_run_that_names_a_seed_searches(self) -> None:
        self.generate("f.cnf", "random-3sat 250 1000")

        def model_with(options: str) -> tuple[str, ...]:
            return tuple(lines_of(self.call(f"ben-jose f.cnf {options}", 10), "v"))

        stored = model_with("--set train_smallest=1 --set seed=9")
        self.assertEqual(model_with(""), stored)
        models = {model_with(f"--set seed={seed} --set write=0") for seed in range(4)}
        self.assertEqual(len(models | {stored}), 5)


class Counting(ProgramCase):
    def test_a_count_is_given_as_the_competition_asks(self) -> None:
        clause = "p cnf 3 1\n1 2 3 0\n"
        halves = "c p weight 2 0.5 0\nc p weight -2 0.5 0\n"
        for text, status, kind, logarithm, exact, last in (
                (clause, 10, "mc", "log10-estimate 0.845098040014257", "int 7", "7"),
                ("c ind 1 0\n" + clause, 10, "pmc", "log10-estimate 0.301029995663981",
                 "int 2", "2"),
                ("p cnf 2 1\n1 2 0\nc p weight 1 0.25 0\nc p weight -1 0.75 0\n" + halves,
                 10, "wmc", "log10-estimate -0.204119982655925", "float 0.625", "0.625"),
                (clause + "c p show 1 0\nc p weight 1 -1 0\nc p weight -1 2/3 0\n", 10, "pwmc",
                 "neglog10-estimate -0.477121254719662", "frac -1/3", "-0." + 41 * "3"),
                ("p cnf 1 1\n1 0\nc p weight 1 0 0\nc p weight -1 1 0\n", 10, "wmc",
                 "log10-estimate -inf", "float 0", "0"),
                ("c t pmc\np cnf 1 2 1\nc p show 1 0\n1 0\n-1 0\n", 20, "pmc",
                 "log10-estimate -inf", "int 0", "0")):
            run = self.call("ben-jose models --count", status, text)
            answer = "s SATISFIABLE" if status == 10 else "s UNSATISFIABLE"
            self.assertEqual(run.stdout.splitlines()[-5:], [
                answer, f"c s type {kind}", f"c s {logarithm}", f"c s exact arb {exact}", last])
            self.assertEqual(self.call("ben-jose models --count -q", status, text).stdout,
                             f"{answer}\n{last}\n")

    def test_a_listing_has_only_the_shown_variables(self) -> None:
        run = self.call("ben-jose models", 10, "p cnf 5 2\nc p show 5 2 0\n1 2 3 0\n-2 0\n")
        self.assertEqual(sorted(lines_of(run, "v")), ["v -2 -5 0", "v -2 5 0"])

    def test_training_refutes_the_branches_that_a_projection_hides(self) -> None:
        # A pigeon that takes two holes leaves a pigeonhole formula.
        text = self.call("ben-jose generate pigeons 14 14 --plain", 0).stdout
        first = next(line for line in text.splitlines() if len(line.split()) == 15)
        text += f"c p show {first}\n"
        self.assertEqual(self.call("ben-jose models --count -q", 10, text).stdout[-3:], "14\n")
        self.assertEqual(len(lines_of(self.call("ben-jose models", 10, text), "v")), 14)

    def test_a_bad_directive_stops_only_listing_and_counting(self) -> None:
        text = "p cnf 2 1\n1 2 0\nc p show 3 0\n"
        self.call("ben-jose", 10, text)
        for command in ("models", "models --count"):
            self.assertIn("<stdin>:3:10: there is no variable 3",
                          self.call(f"ben-jose {command}", 1, text).stderr)


if __name__ == "__main__":
    unittest.main()
