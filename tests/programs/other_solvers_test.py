"""The command lines and formats that scripts for other solvers use."""

import gzip
import json
import unittest

from program_case import PATIENCE, ProgramCase, clauses_of, lines_of

HARD = "random-3sat 2000 8600"


class ProofByPosition(ProgramCase):
    def test_a_second_name_gets_binary_drat_or_text(self) -> None:
        self.generate("f.cnf", "random-3sat 60 400")
        for flags, is_text in (("", False), ("--no-binary", True), ("--binary", False),
                               ("--binary=false", True)):
            self.call(f"ben-jose -q {flags} f.cnf proof", 20)
            self.assertEqual(b"\0" not in (self.folder / "proof").read_bytes(), is_text)
            self.call("ben-jose check f.cnf proof", 0)
        self.assertIn("\n0\ns UNSATISFIABLE", "\n" + self.call("ben-jose -q f.cnf -", 20).stdout)

    def test_a_second_name_never_overwrites_a_formula(self) -> None:
        self.write("f.cnf", "p cnf 1 2\n1 0\n-1 0\n")
        formula = b"c about\n\np cnf 2 1\n1 -2 0\n"
        for contents in (formula, gzip.compress(formula), formula.decode().encode("utf-16"),
                         b"1 -2 0\n2 0\n", b"p cnf 9 9\n1 0\n0\n", b"p inccnf\n", b"x1 2 0\n",
                         b"h 1 2 0\n3 1 0\n", b"aag 0 0 0 0 0\n", b"PK\x03\x04",
                         b"# x\n" + formula, b"% x\n" + formula, b"d title\n" + formula,
                         b"a title\n" + formula, b"1 2 0\na 1 0\n", b"1 2 0\n%\n0\n",
                         b"+1 x1 +1 x2 >= 1;\n", b"; x\n(assert p)\n", b"c only\n"):
            (self.folder / "other").write_bytes(contents)
            self.assertIn("will not write over", self.call("ben-jose f.cnf other", 1).stderr)
            self.assertEqual((self.folder / "other").read_bytes(), contents)
        self.assertIn("will not write over", self.call("ben-jose f.cnf ./f.cnf", 1).stderr)
        self.call("ben-jose f.cnf one two", 1)

    def test_lrat_is_not_taken_for_a_switch(self) -> None:
        for name in ("f.cnf", "f.cnf.xz"):
            self.write(name, "p cnf 1 2\n1 0\n-1 0\n")
        self.write("proof", "")
        for rest in (" f.cnf proof", " f.cnf.xz proof", " --no-binary f.cnf proof", "=true f.cnf"):
            self.assertIn("--lrat takes", self.call(f"ben-jose --relaxed --lrat{rest}", 1).stderr)
        self.call("ben-jose --lrat f.cnf.lrat f.cnf", 20)

    def test_an_old_proof_is_replaced(self) -> None:
        self.write("f.cnf", "p cnf 1 2\n1 0\n-1 0\n")
        for contents in (b"", b"1 0\n0\n", b"1 2 0\nd 1 2 0\n", b"a\x20\x04\0a\0", b"d\x02\0",
                         b"a\0", b"a\x02\0a\x04"):
            (self.folder / "proof").write_bytes(contents)
            self.call("ben-jose f.cnf proof", 20)
            self.call("ben-jose check f.cnf proof", 0)

    def test_it_goes_with_no_other_drat_and_no_other_command(self) -> None:
        self.write("f.cnf", "p cnf 0 0\n")
        for rest in ("--drat other", "--write-cnf other", "--binary --no-binary"):
            self.assertEqual(self.call(f"ben-jose f.cnf proof {rest}", 1).stdout, "")


class Limits(ProgramCase):
    def test_each_spelling_of_a_limit_gives_unknown(self) -> None:
        self.generate("f.cnf", HARD)
        for flag, cause in (("-t 0.05", "time"), ("--time=0.05", "time"), ("-c 0", "conflict"),
                            ("-c 100", "conflict"), ("--conflicts=100", "conflict")):
            run = self.call(f"ben-jose {flag} f.cnf", 0)
            self.assertEqual(lines_of(run, "s"), ["s UNKNOWN"])
            self.assertIn(f"the {cause} limit", run.stdout)
        self.assertIn("whole number", self.call("ben-jose --conflicts=-1 f.cnf", 1).stderr)

    def test_a_conflict_limit_is_exact_for_the_deducing_search(self) -> None:
        self.generate("f.cnf", HARD)
        self.call("ben-jose --only-deduc -c 1234 --stats stats f.cnf", 0)
        self.assertEqual(json.loads((self.folder / "stats").read_text())["laps"], 1234)

    def test_a_seed_varies_the_model_and_repeats_it(self) -> None:
        self.generate("f.cnf", "random-3sat 100 300")
        one, two, again = (self.call(f"ben-jose -q --seed={seed} f.cnf", 10).stdout
                           for seed in (1, 2, 1))
        self.assertEqual(one, again)
        self.assertNotEqual(one, two)


class IncrementalFiles(ProgramCase):
    def test_each_query_gets_one_answer_and_the_last_gives_the_status(self) -> None:
        text = "p inccnf\n1 2 0\na -1 0\na -1 -2 0\n"
        self.assertEqual(self.call("ben-jose -q", 20, text).stdout,
                         "s SATISFIABLE\nv -1 2 0\ns UNSATISFIABLE\n")
        run = self.call("ben-jose", 10, text + "a 2 0\n")
        self.assertEqual(len(lines_of(run, "s")), 3)
        self.assertIn("c failed: -1 -2 0", lines_of(run, "c"))
        self.assertEqual(self.call("ben-jose -q", 10, "p inccnf\n1 0\n").stdout,
                         "s SATISFIABLE\nv 1 0\n")
        self.assertIn("<stdin>:5:3", self.call("ben-jose", 1, text + "a ? 0\n").stderr)
        self.assertIn("iCNF", self.call("ben-jose - proof", 1, text).stderr)

    def test_a_writer_may_wait_for_each_answer(self) -> None:
        process = self.start("ben-jose -qn")
        assert process.stdin and process.stdout
        for text, answer in (("p inccnf\n1 0\na 0\n", "s SATISFIABLE\n"),
                             ("a -1 0\n", "s UNSATISFIABLE\n")):
            process.stdin.write(text)
            process.stdin.flush()
            self.assertEqual(process.stdout.readline(), answer)
        process.stdin.close()
        self.assertEqual(process.wait(PATIENCE), 20)

    def test_a_conflict_limit_is_on_each_query_and_a_time_limit_on_all(self) -> None:
        clauses = clauses_of(self.generate("f.cnf", HARD))
        text = "p inccnf\n" + "".join(f"{' '.join(map(str, each))} -3000 0\n" for each in clauses)
        text += "a 3000 0\na -3000 0\na 3000 0\n"
        self.assertEqual(lines_of(self.call("ben-jose -n -c 50", 0, text), "s"),
                         ["s UNKNOWN", "s SATISFIABLE", "s UNKNOWN"])
        self.assertEqual(lines_of(self.call("ben-jose -n -t 0.3", 0, text), "s"), ["s UNKNOWN"])


class XorLinesAndCores(ProgramCase):
    def test_a_model_has_only_the_users_variables(self) -> None:
        text = "p cnf 7 7\nx1 -2 3 4 5 6 7 0\n" + "".join(f"{name} 0\n" for name in range(1, 7))
        self.assertEqual(self.call("ben-jose -q", 10, text).stdout,
                         "s SATISFIABLE\nv 1 2 3 4 5 6 -7 0\n")

    def test_the_clauses_that_a_proof_refers_to_can_be_written(self) -> None:
        self.write("f.cnf", "p cnf 6 2\nx1 2 3 4 5 6 0\nx-6 5 4 3 2 1 0\n")
        self.call("ben-jose f.cnf proof", 20)
        self.assertEqual(self.call("ben-jose --write-cnf plain.cnf f.cnf", 0).stdout, "")
        self.assertEqual(len(clauses_of(self.folder / "plain.cnf")), 32)
        self.call("ben-jose check plain.cnf proof", 0)

    def test_a_minimal_core_of_crowded_pigeons_has_one_too_many(self) -> None:
        self.generate("f.cnf", "pigeons 16 12")
        self.call("ben-jose --core core.cnf --minimal-core f.cnf", 20)
        core = clauses_of(self.folder / "core.cnf")
        self.assertEqual(sum(len(clause) == 12 for clause in core), 13)
        self.assertEqual(len(core), 13 + 12 * 13 * 12 // 2)
        self.assertIn("--core", self.call("ben-jose --minimal-core f.cnf", 1).stderr)


if __name__ == "__main__":
    unittest.main()
