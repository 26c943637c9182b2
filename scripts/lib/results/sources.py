"""What the pages of results/ are made from: the campaigns, the check set's weights and the published runs."""
import argparse
import csv
import functools
import io
import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
COMPARED = ["hybrid", "presets", "peers"]
UNPACKERS = {".gz": "gzip", ".bz2": "bzip2", ".xz": "xz", ".zst": "zstd"}


def output_of(*command) -> bytes:
    done = subprocess.run(command, stdout=subprocess.PIPE)
    if done.returncode != 0:
        sys.exit(2)  # it has said why
    return done.stdout


def read_bytes(path: Path) -> bytes:
    return output_of(UNPACKERS[path.suffix], "-dc", "--", path) if path.suffix in UNPACKERS else path.read_bytes()


def read_rows(path: Path, delimiter: str = ",") -> list[dict]:
    return list(csv.DictReader(io.StringIO(read_bytes(path).decode("utf-8-sig")), delimiter=delimiter))


def family_of(row: dict) -> str:
    return f"{row['logic']}/{row['family']}"


class Sources:
    def __init__(self, **positional):
        parser = argparse.ArgumentParser()
        for name in ["--work", "--bin", "--corpus", "--published-runs"]:
            parser.add_argument(name, type=Path)
        for name, kind in positional.items():
            parser.add_argument(name, type=kind)
        self.options = parser.parse_args()
        self.work = self.options.work

    @functools.cache
    def has(self, campaign: str) -> bool:
        """Whether it is there and complete. The runs that an incomplete one has are no fair draw."""
        if not (self.work / campaign / "campaign.json").exists():
            return False
        complete = json.loads(self.report([campaign], "--format=json"))["complete"]
        if not complete:
            print(f"{self.work / campaign} is incomplete, so the pages leave it out", file=sys.stderr)
        return complete

    @functools.cached_property
    def campaigns(self) -> list[str]:
        return [name for name in COMPARED if self.has(name)]

    @functools.cached_property
    def runs(self) -> list[dict]:
        return [run for name in self.campaigns for run in read_rows(self.work / name / "results.csv")]

    def runs_of(self, solver: str) -> list[dict]:
        return [run for run in self.runs if run["solver"] == solver]

    @functools.cached_property
    def published(self) -> dict[str, dict]:
        """By instance: what is `known`, and under each NAME@CUTOFF seconds to sat, - for a miss, or nothing."""
        path = self.options.published_runs
        return {row["instance"]: row for row in read_rows(path)} if path else {}

    def is_open(self, run: dict) -> bool:
        known = self.published.get(run["instance"], {}).get("known")
        return run["expected"] == "unknown" and known is not None and known not in ("sat", "unsat")

    @functools.cached_property
    def scaling(self) -> list:
        """The options of `report` that scale a campaign to the library."""
        if not self.options.corpus:
            return ["--estimate"]
        sizes = Counter()
        for row in read_rows(self.options.corpus, "\t"):
            parts = row["instance"].split("/")
            if row["set"] == "check":
                sizes["/".join(parts[:3 if parts[1] in ("20170427-VeryMax", "queens_bench") else 2])] += float(row["weight"])
        path = self.work / "population"
        path.write_text("".join(f"{family} {round(size)}\n" for family, size in sizes.items()))
        return ["--population", path]

    def report(self, campaigns: list[str], *options) -> str:
        folders = [self.work / name for name in campaigns]
        return output_of(self.options.bin / "localsmt-batch", "report", *folders, *options).decode()

    def estimate(self, campaign: str, *options) -> dict:
        return json.loads(self.report([campaign], "--format=json", "--published", *self.scaling, *options))
