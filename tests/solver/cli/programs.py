"""What the tests of the programs share. Their usage: NAME_test.py LOCALSMT SHARED-FOLDER [TEST...]"""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

LOCALSMT, SHARED = sys.argv[1], Path(sys.argv[2])
LOCALSMT_Z3 = Path(LOCALSMT).resolve().with_name("localsmt-z3")
INTEGERS = "(declare-const x Int)(declare-const y Int)(declare-const z Int)"
EASY = INTEGERS + "(assert (or (< (+ x y) (- 7)) (> (- x z) 90)))(assert (distinct x y z))(check-sat)"
# Has no model, which no strategy can see.
ENDLESS = INTEGERS + "(assert (and (> x 0) (> y 0) (= (+ (* x x x) (* y y y)) (* z z z))))"
PATIENCE = 60  # only so that a hang fails


def run(*arguments, program=LOCALSMT, **options):
    return subprocess.run([program, *map(str, arguments)], capture_output=True, text=True, timeout=PATIENCE, **options)


class Case(unittest.TestCase):
    program = LOCALSMT

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, content, name="script.smt2"):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def start(self, *arguments):
        child = self.enterContext(subprocess.Popen([self.program, *map(str, arguments)], stdin=subprocess.PIPE,
                                                   stdout=subprocess.PIPE, text=True))
        self.addCleanup(child.kill)
        return child

    def ask(self, child, commands):
        child.stdin.write(commands)
        child.stdin.flush()
        return child.stdout.readline()

    def expect(self, result, output, code=0):
        self.assertEqual((result.stdout, result.returncode), (output, code), result.stderr)


def main():
    unittest.main(argv=sys.argv[:1] + sys.argv[3:])
