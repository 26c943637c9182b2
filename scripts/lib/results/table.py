"""The columns of the comparison: what ran here, the paper's counts and the published runs."""
import math
import re
import textwrap
from collections import Counter
from dataclasses import dataclass

from sources import Sources, family_of

TOTAL = "Total"


@dataclass
class Cell:
    count: float
    low: float | None = None
    high: float | None = None
    lacks_runs: bool = False

    def __str__(self) -> str:
        count = round(self.count)
        text = f"{count:,}{'+' if self.lacks_runs else ''}"
        if self.low is None or self.low == self.high:
            return text
        return f"{text} ± {math.ceil(max(count - self.low, self.high - count)):,}"


@dataclass
class Column:
    name: str
    cutoff: str
    cells: dict[str, Cell]  # by family, logic or TOTAL
    drawn: int | None = None  # none for counts that are not scaled up

    def __str__(self) -> str:
        return f"{self.name}, {self.cutoff} s"


def rows_of(report: dict) -> dict[str, dict]:
    """Each logic after its families, and the total last."""
    estimate, rows = report["estimate"], {}
    for logic in estimate["logics"]:
        rows |= {family_of(row): row for row in estimate["families"] if row["logic"] == logic["logic"]}
        rows[logic["logic"]] = logic
    return rows | {TOTAL: estimate["total"]}


def title_of(solver: dict) -> str:
    """A peer with its version."""
    version = re.search(r"\d+(\.\d+)+", solver["version"])
    return f"{solver['name']} {version[0]}" if version and solver["name"] in ("z3", "cvc5") else solver["name"]


def measured_columns(report: dict) -> list[Column]:
    columns = []
    for solver in report["solvers"]:
        solved = {key: row["solved"][solver["name"]] for key, row in rows_of(report).items()}
        columns.append(Column(title_of(solver), f"{report['cutoff_s']:g}", {
            key: Cell(one["estimate"], one["low"], one["high"]) for key, one in solved.items()}, rows_of(report)[TOTAL]["drawn"]))
    return columns


def paper_columns(report: dict) -> list[Column]:
    return [Column(f"{name} in the paper", "1200",
                   {key: Cell(row["published"]["solved"][name]) for key, row in rows_of(report).items() if row["published"]})
            for name in ["LocalSMT", "Z3"]]


def weighted(runs: list[dict], report: dict) -> list[tuple[dict, float]]:
    """Each of one solver's runs, with the number of files that it stands for."""
    drawn, rows = Counter(map(family_of, runs)), rows_of(report)
    return [(run, rows[family_of(run)]["instances"] / drawn[family_of(run)]) for run in runs]


def published_columns(sources: Sources, report: dict) -> list[Column]:
    """Scaled up from hybrid's files, so that the luck of the draw is the same for both."""
    if not sources.published:
        return []
    names = [name for name in next(iter(sources.published.values())) if "@" in name]
    runs = weighted(sources.runs_of("hybrid"), report)
    best, together = {}, {}
    for key in rows_of(report):
        files = [(sources.published.get(run["instance"], {}), weight)
                 for run, weight in runs if key in (TOTAL, run["logic"], family_of(run))]

        def cell_of(solvers: list[str]) -> Cell:
            return Cell(sum(weight for row, weight in files if any(row.get(name, "") not in ("", "-") for name in solvers)),
                        lacks_runs=not all(any(row.get(name) for name in solvers) for row, _ in files))

        if files:
            best[key] = max((cell_of([name]) for name in names), key=lambda cell: (cell.count, not cell.lacks_runs))
            together[key] = cell_of(names)
    return [Column("best published run", "1000–1200", best, len(runs)), Column("all published runs", "1000–1200", together, len(runs))]


def escaped(text: str) -> str:
    return re.sub(r"([\\`*|<>\[\]&]|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", text)


def markdown(titles: list, rows: list[list], left: int = 1) -> str:
    rule = ["---"] * left + ["---:"] * (len(titles) - left)
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [titles, rule, *rows])


def wrapped(text: str) -> str:
    return textwrap.fill(text, 120, subsequent_indent="  " if text.startswith("- ") else "", break_on_hyphens=False,
                         break_long_words=False)
