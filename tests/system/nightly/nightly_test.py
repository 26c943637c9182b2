"""slurm/nightly.sh through real mpirun, and its trend page in headless Chromium."""
import fcntl
import os
import unittest
import xml.etree.ElementTree as xml

from selenium.webdriver.common.by import By

from support import BATCH, ROOT, FolderTest, call, open_browser


class Nightly(FolderTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.files = cls.library([f"QF_LIA/family/{stem}.smt2" for stem in "abcdefgh"])

    def setUp(self):
        self.store = self.folder / self.id()

    def nightly(self, *arguments, status):
        done = call(ROOT / "slurm" / "nightly.sh", "--store", self.store, *arguments,
                    env={**os.environ, "LOCALSMT_BATCH": str(BATCH)})
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def night(self, status, files=None, **moods):
        self.nightly("--launcher=mpirun", "--ranks", 2, files or self.files, "--cutoff", 20, self.solver("ours", **moods),
                     status=status)
        junit = xml.parse(self.store / "junit.xml").getroot()
        self.assertEqual((junit.get("failures") != "0", junit.get("errors") != "0"), (status == 1, status == 2))
        return self.link("latest")

    def link(self, name):
        return os.readlink(self.store / name)

    def test_only_good_or_accepted_nights_become_the_baseline(self):
        self.night(0)
        good = self.night(0)
        lost = dict.fromkeys("abcdefg", "unknown")
        self.night(1, **lost)
        bad = self.night(1, **lost)
        self.assertEqual(self.link("baseline"), good)
        self.nightly("--accept", status=0)
        self.assertEqual(self.link("baseline"), bad)
        last_good = self.night(0, **lost)
        self.night(2, files=self.folder / "absent")
        self.nightly("--accept", status=2)
        self.assertEqual(self.link("baseline"), last_good)

        with open_browser(self.folder) as browser:
            browser.get((self.store / "index.html").as_uri())
            rows = [[cell.text for cell in row.find_elements(By.TAG_NAME, "td")]
                    for row in browser.find_elements(By.CSS_SELECTOR, "#nights tbody tr")]
            self.assertEqual([(row[1], row[3]) for row in reversed(rows)],
                             [("clean", "8"), ("clean", "8"), ("regression", "1"), ("regression", "1"),
                              ("clean, the baseline", "1"), ("failed", "")])
            self.assertEqual(browser.find_element(By.ID, "solved").text.count("✕"), 2)
            browser.find_element(By.LINK_TEXT, bad).click()
            self.assertIn(bad, browser.find_element(By.ID, "subtitle").text)
            self.assertEqual(browser.get_log("browser"), [])

    def test_a_first_night_with_a_wrong_answer_is_no_baseline(self):
        self.night(1, a="invalid")
        self.assertFalse((self.store / "baseline").is_symlink())

    def test_a_night_of_mostly_errors_is_the_baseline_only_when_accepted(self):
        broken = dict.fromkeys("abcde", "crash")
        self.night(2, **broken)
        self.assertFalse((self.store / "baseline").is_symlink())
        self.nightly("--accept", status=0)
        accepted = self.link("baseline")
        self.night(2, **broken)
        self.assertEqual(self.link("baseline"), accepted)
        self.assertEqual(self.night(0), self.link("baseline"))

    def test_a_sample_is_the_same_each_night_and_may_grow_but_not_shrink(self):
        def night(size, status):
            self.nightly("--launcher=mpirun", "--ranks", 2, self.files, "--sample", size, self.solver("ours"),
                         status=status)
            return {line.split(",")[0] for line in (self.store / "latest" / "results.csv").read_text().splitlines()[1:]}

        first = night(3, status=0)
        self.assertEqual(len(first), 3)
        self.assertEqual(night(3, status=0), first)
        self.assertLess(first, night(5, status=0))
        night(3, status=2)

    def test_refuses_what_cannot_work(self):
        self.assertIn("no night", self.nightly("--accept", status=2).stderr)
        self.assertIn("--out", self.nightly(self.files, "--out=elsewhere", status=2).stderr)
        self.assertIn("nothing to run", self.nightly(status=2).stderr)
        self.store.mkdir()
        with open(self.store / ".lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self.assertIn("still running", self.nightly(self.files, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
