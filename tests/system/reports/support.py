"""What the system tests of reports share: the programs, a scripted solver and a browser."""
import os
import pathlib
import shlex
import shutil
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[3]
BIN = pathlib.Path(os.environ.get("LOCALSMT_BIN_DIR", ROOT / "build" / "bin"))
BATCH = BIN / "localsmt-batch"

FORMULA = "(set-logic QF_LIA)\n(declare-const x Int)\n(assert (> x 0))\n(check-sat)\n"

# Ordinary characters of file names that mean something in one format or another.
AWKWARD_FAMILY = "=1+1 <b>a_b&c|*d* $e%#{f}~^\\g \"h\" [i] é中\x1b[31m"
AWKWARD_FAMILY_SHOWN = AWKWARD_FAMILY.replace("\x1b", "\\x1b")
AWKWARD_OUTPUT = "</script><b>no memory</b>"

# Does as the file of moods says of the instance, on a line such as "a.smt2 crash"; otherwise it solves it.
SCRIPTED_SOLVER = f"""#!/bin/sh
while grep -qF "${{2##*/}} wait" "$1"; do sleep 0.2; done
case $(grep -F "${{2##*/}} " "$1" | cut -d ' ' -f 2) in
  unknown) echo unknown ;;
  unsat) echo unsat ;;
  bare) echo sat ;;
  invalid) echo 'sat ((define-fun x () Int 0))' | sed 's/ /\\n/' ;;
  crash) printf '{AWKWARD_OUTPUT}\\033[2J\\n' >&2; kill -ABRT $$ ;;
  *) echo 'sat ((define-fun x () Int 1))' | sed 's/ /\\n/' ;;
esac
"""


def call(*command, **options):
    return subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)


def batch(*arguments, status=0):
    done = call(BATCH, *arguments)
    assert done.returncode == status, (done.returncode, done.stdout, done.stderr)
    return done.stdout


class FolderTest(unittest.TestCase):
    """Has a scratch folder for the class."""

    @classmethod
    def setUpClass(cls):
        cls.folder = pathlib.Path(tempfile.mkdtemp(prefix="localsmt report "))
        cls.addClassCleanup(shutil.rmtree, cls.folder)
        cls.script = cls.folder / "solver.sh"
        cls.script.write_text(SCRIPTED_SOLVER)
        cls.script.chmod(0o755)

    @classmethod
    def library(cls, names):
        for name in names:
            path = cls.folder / "library" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(FORMULA)
        return cls.folder / "library"

    @classmethod
    def solver(cls, name, **moods):
        """The --solver argument of a scripted solver. Calling this again with the name changes its moods."""
        path = cls.folder / f"{name}.moods"
        path.write_text("".join(f"{stem}.smt2 {mood}\n" for stem, mood in moods.items()))
        return f"--solver={name}={shlex.join([str(cls.script), str(path)])}"

    @classmethod
    def awkward_campaign(cls):
        """Three instances; the solver `bad_one` crashes on the first and is wrong on the second."""
        library = cls.library([f"QF_LIA/{AWKWARD_FAMILY}/{stem}.smt2" for stem in "ab"] + ["QF_LIA/wisa/c.smt2"])
        batch("run", library, "--out", cls.folder / "awkward", "--cutoff", 20, cls.solver("good"),
              cls.solver("bad_one", a="crash", b="unsat"), status=1)
        return cls.folder / "awkward"


def open_browser(downloads):
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service

    options = webdriver.ChromeOptions()
    for argument in ["--headless", "--window-size=1320,1200", "--disable-dev-shm-usage"]:
        options.add_argument(argument)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
