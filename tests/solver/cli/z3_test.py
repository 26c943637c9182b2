"""localsmt-z3 as Z3's clients meet it. PYSMT_PYTHON may name a Python that has pySMT."""
import os
import re
import shutil
import subprocess
import sys
import unittest
from functools import partial
from pathlib import Path

import programs
from programs import EASY, ENDLESS, INTEGERS, LOCALSMT_Z3, SHARED, Case, main

run = partial(programs.run, program=LOCALSMT_Z3)
EXAMPLES = Path(__file__).resolve().parents[3] / "docs/clients"
PYTHON = os.environ.get("PYSMT_PYTHON", sys.executable)


class Z3Test(Case):
    program = LOCALSMT_Z3

    def test_takes_the_flags_of_z3_through_a_link(self):
        link = self.folder / "z3"
        link.symlink_to(LOCALSMT_Z3)
        self.write(INTEGERS + "(assert (= 4 x y z))(check-sat)(assert (< x y))(check-sat)", "-a=b")
        result = run(*"-smt2 -nw -v:0 -T:50 -t:50000 -memory:900 -model -st smt.random_seed=3 what=1 -- -a=b".split(),
                     program=link, cwd=self.folder)
        self.assertRegex(result.stdout, r"^sat\n\(\n(  \(define-fun . \(\) Int 4\)\n){3}\)\nunsat\n\(:checks 2\n[^()]*\)\n$")
        self.assertEqual((result.stderr, result.returncode), ("", 0))
        self.assertRegex(run("-version", program=link).stdout, r"^LocalSMT version \d")

    def test_wrong_usage_names_its_cause(self):
        for word in ("-T:soon", "-t:", "-memory:1G", "-dimacs", "smt.random_seed=x", "absent.smt2"):
            result = run(word, input=EASY)
            self.expect(result, "", 2)
            self.assertIn(word, result.stderr)

    def test_a_timeout_limits_each_check_sat_and_the_conversation_goes_on(self):
        child = self.start("-in")
        self.assertEqual(self.ask(child, "(push)" + ENDLESS + "(set-option :timeout 100)(check-sat)"), "unknown\n")
        self.assertRegex(self.ask(child, "(get-model)"), r"^\(error ")
        self.assertEqual(self.ask(child, "(get-info :reason-unknown)"), '(:reason-unknown "timeout")\n')
        self.assertEqual(self.ask(child, "(set-option :timeout 4294967295)(pop)" + EASY), "sat\n")
        self.assertEqual(self.ask(child, "(set-option :smtlib2_compliant true)"), "success\n")

    def test_limits_from_flags(self):
        self.expect(run("-t:100", self.write(ENDLESS + '(check-sat)(check-sat)(echo "end")')), "unknown\nunknown\nend\n")
        child = self.start("-in", "-T:1")
        self.assertEqual(self.ask(child, ENDLESS + "(check-sat)"), "unknown\n")
        self.assertEqual(child.wait(programs.PATIENCE), 0)

    def test_lists_every_model_once(self):
        child = self.start("-in")
        commands, models = INTEGERS + "(assert (<= 0 x y z 7))", []
        while (answer := self.ask(child, commands + "(check-sat)")) == "sat\n":
            models.append(self.ask(child, "(get-value (x y z))"))
            commands = "(assert (not (and " + re.sub(r"\((\w) ", r"(= \1 ", models[-1].strip()[1:]) + "))"
        self.assertEqual((answer, len(models), len(set(models))), ("unsat\n", 120, 120))

    @unittest.skipUnless((SHARED / "cases/clients").is_dir(), "there is no ../shared/cases/clients")
    def test_shared_cases(self):
        for case in sorted((SHARED / "cases/clients").glob("*.smt2")):
            with self.subTest(case.name):
                text = case.read_text()
                answers = re.sub(r"\(error .*", "error", run("-in", "-t:20000", input=text).stdout).replace("success\n", "")
                self.assertEqual(answers.split(), text.rpartition("; answers:")[2].split())


class ClientTest(Case):
    def start_client(self, *command):
        path = f"{LOCALSMT_Z3.parent}{os.pathsep}{os.environ['PATH']}"
        return programs.run(*command[1:], program=command[0], cwd=EXAMPLES, env={**os.environ, "PATH": path})

    @unittest.skipUnless(shutil.which("why3"), "Why3 is not installed")
    def test_why3(self):
        result = self.start_client("why3", "-C", "why3.conf", "prove", "-t", 30, "-P", "LocalSMT",
                                   "-a", "introduce_premises", "goals.mlw")
        self.assertEqual(re.findall(r"result is: (\w+)", result.stdout),
                         ["Valid", "Valid", "Unknown"], result.stdout + result.stderr)

    @unittest.skipIf(subprocess.run([PYTHON, "-c", "import pysmt"], capture_output=True).returncode, "pySMT is not installed")
    def test_pysmt(self):
        self.expect(self.start_client(PYTHON, "-B", "triples.py"), "hypotenuses: [5, 10, 13, 15]\nperimeter 30: [5, 12, 13]\n")


main()
