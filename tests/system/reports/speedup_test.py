"""scripts/bench/speedup on a campaign whose times are replaced by known ones."""
import csv
import unittest

from support import ROOT, FolderTest, batch, call

TIMES = {"a": (0.01, 1), "b": (0.5, 2), "quick": (0.1, 0.1), "ours": (2, None), "theirs": (None, 0.8), "none": (None, None)}


class Speedup(FolderTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.campaign = cls.folder / "campaign"
        batch("run", cls.library(f"QF_LIA/wisa/{stem}.smt2" for stem in TIMES), "--out", cls.campaign, "--cutoff", 20,
              cls.solver("new", theirs="unknown", none="unknown"), cls.solver("old", ours="unknown", none="unknown"))
        with open(cls.campaign / "results.csv", newline="") as file:
            rows = list(csv.DictReader(file))
        for row in rows:
            row["wall_s"] = TIMES[row["instance"].split("/")[-1].removesuffix(".smt2")][row["solver"] == "old"] or 0
        with open(cls.campaign / "results.csv", "w", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)

    def test_ratios(self):
        # The cube root of 100 * 4 * 0.04, and the fourth root of ten times that.
        self.assertEqual(call(ROOT / "scripts/bench/speedup", self.campaign, "new", "old").stdout.splitlines(),
                         ["old finds a model, after more than 0.2 s: 3 pairs, 2.52 times as fast",
                          "with those that only new solves: 4 pairs, 3.56 times as fast",
                          "A miss counts as the cutoff, 20 s.", "only old: QF_LIA/wisa/theirs.smt2, seed 1, 0.8 s"])

    def test_a_wrong_name_or_folder(self):
        for folder, other, cause in [(self.campaign, "olf", "'olf'"), (self.folder, "old", "campaign.json")]:
            done = call(ROOT / "scripts/bench/speedup", folder, "new", other)
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.stderr)


unittest.main()
