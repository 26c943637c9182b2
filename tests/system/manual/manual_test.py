"""What the manual names is there, and so is what earlier releases' manuals named."""
import os
import re
import tempfile
import unittest
from pathlib import Path

from links import broken_links

ROOT = Path(__file__).resolve().parents[3]
PAGES = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
SCRIPTS_OF_1_0 = [
    *(f"scripts/{name}" for name in "bench-diff bench-engine bench-farm bench-page bench-reading check-install fuzz lint "
                                    "make-results package run sanitize screenshot test".split()),
    "slurm/campaign.sbatch", "slurm/nightly.sh", "slurm/unpack-smtlib.sh", "tests/slurm/with-slurm"]


class ManualTest(unittest.TestCase):
    def test_links_lead_somewhere(self):
        self.assertEqual(broken_links(ROOT), [])

    def test_a_missing_file_or_heading_is_noticed(self):
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder, "README.md")
            page.write_text("# A `b`, c\n[1](#a-b-c) [2](#a) [3](absent.md) [4](README.md)\n")
            self.assertEqual(broken_links(page.parent), [f"{page}: #a", f"{page}: absent.md"])

    def test_the_readme_lists_every_page(self):
        readme = PAGES[0].read_text()
        self.assertEqual([page.name for page in PAGES[1:] if f"](docs/{page.name})" not in readme], [])

    def test_paths_in_the_manual_exist(self):
        pattern = r"(?<![\w/$])(?:scripts|slurm|tests|solver|mpi_driver|cmake|docs)/[\w/.-]*\w"
        paths = {path for page in PAGES for path in re.findall(pattern, page.read_text())}
        self.assertIn("scripts/run", paths)
        self.assertEqual([path for path in paths if not (ROOT / path).exists()], [])

    def test_pages_that_code_names_exist(self):
        files = [file for folder in ("cmake", "common", "mpi_driver", "scripts", "slurm", "solver", "tests")
                 for file in (ROOT / folder).rglob("*") if file.is_file() and file.suffix != ".pyc"]
        pages = {page for file in files for page in re.findall(r"docs/[\w-]+\.md", file.read_text(errors="replace"))}
        self.assertIn("docs/installing.md", pages)
        self.assertEqual([page for page in pages if not (ROOT / page).exists()], [])

    def test_released_scripts_keep_their_paths(self):
        self.assertEqual([path for path in SCRIPTS_OF_1_0 if not os.access(ROOT / path, os.X_OK)], [])


unittest.main()
