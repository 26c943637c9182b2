"""Writes the pages of results/ from the campaigns."""
import csv
import json
import shlex
import textwrap
from collections import Counter
from pathlib import Path

import cactus
from sources import ROOT, Sources, family_of, read_rows
from table import (TOTAL, Column, escaped, markdown, measured_columns, paper_columns, published_columns, rows_of, title_of,
                   weighted_runs)

FURTHER_PAGES = {"open-files.md": "Models for open files", "ablations.md": "The paper's ablations",
                 "generated.md": "The generated families", "engine.md": "The engine's speed",
                 "runs.csv": "Every run", "published.csv": "The paper's counts"}


def wrapped(text: str) -> str:
    return textwrap.fill(text, 120, subsequent_indent="  " if text.startswith("- ") else "", break_on_hyphens=False,
                         break_long_words=False)


def summary(rows: dict, columns: list[Column]) -> str:
    keys = [key for key in rows if "/" not in key]
    return markdown(["models found by", *(f"{escaped(key)} ({rows[key]['instances']:,})" for key in keys)],
                    [[column, *(column.cells.get(key, "") for key in keys)] for column in columns])


def by_family(rows: dict, columns: list[Column]) -> str:
    return markdown(["family", "files", "drawn", *columns],
                    [[escaped(key) if "/" in key else f"**{escaped(key)}**", f"{row['instances']:,}", f"{row['drawn']:,}",
                      *(column.cells.get(key, "") for column in columns)] for key, row in rows.items()])


def losses(rows: dict, hybrid: Column, rivals: list[Column]) -> str:
    lines = []
    for key in (key for key in rows if "/" in key):
        ours = hybrid.cells[key]
        ahead = [(rival, rival.cells[key]) for rival in rivals
                 if key in rival.cells and rival.cells[key].low != 0 and round(rival.cells[key].count) > round(ours.count)]
        if ahead:
            lead = max(cell.count for _, cell in ahead) - ours.count
            clear = any((cell.low or cell.count) > ours.high for _, cell in ahead)
            lines.append((lead, [escaped(key), "; ".join(f"{rival.name}: {cell}" for rival, cell in ahead), ours,
                                 f"{round(lead):,}", "yes" if clear else "no"]))
    if not lines:
        return "In no family is another solver ahead of `hybrid`."
    return markdown(["family", "ahead", hybrid, "behind by", "beyond the intervals"],
                    [line for _, line in sorted(lines, key=lambda line: -line[0])], left=2)


def head_to_head(sources: Sources, others: dict) -> str:
    solved = {(run["solver"], run["instance"]): run["result"] == "sat" and float(run["wall_s"]) <= others["cutoff_s"]
              for run in sources.runs}
    lines = []
    for solver in others["solvers"][1:]:
        pairs = Counter((theirs, solved["hybrid", instance]) for (name, instance), theirs in solved.items()
                        if name == solver["name"] and ("hybrid", instance) in solved)
        lines.append([title_of(solver), sum(pairs.values()), pairs[True, True], pairs[False, True], pairs[True, False]])
    return markdown(["solver", "files", "both solve", "only hybrid", "only it"], lines)


def caveats(sources: Sources, hybrid: dict, others: dict) -> list[str]:
    rows = rows_of(hybrid)
    absent = [row for row in read_rows(ROOT / "results/published.csv") if not rows.get(family_of(row), {}).get("drawn")]
    sizes = Counter(run["solver"] for run in sources.runs)
    faults = Counter((run["solver"], run["result"]) for run in sources.runs if run["result"] in ("wrong", "crash", "error"))
    unchecked = [f"{one['unchecked']} by {one['name']}" for one in others["solvers"] if one["unchecked"]]
    items = [
        "**The paper's full set at 1200 s has not been run.** That needs a cluster; [slurm.md](../docs/slurm.md) gives the command.",
        "**These are estimates**, scaled up by family from these numbers of files: "
        + ", ".join(f"{size:,} for `{name}`" for name, size in sizes.items())
        + ". Each ran once, under seed 1. The ± is the longer side of a [95% interval](../docs/sampling.md#estimates), so "
        "it may reach past the size of a family. A + marks a count that lacks runs.",
        f"**Measured here**, on {escaped(', '.join(sorted({host['processor'] for host in others['hosts']})))}, with one core a "
        "run: the presets `hybrid`, `local` and `paper`, and the peers. A lower cutoff for `hybrid` rescores the same runs.",
        "**From other machines**, at far longer cutoffs: the paper's counts, which are exact and summed over the families shown."]
    if sources.published:
        items[-1] += (" So are the published runs of Z3, cvc5, Yices2, MathSAT5 and others, from Bjørner and Nachmanson (CAV 2024), "
                      "Zhao, Cai and Qian (CAV 2024) and SMT-COMP 2024, but those are scaled up from the files of `hybrid`.")
    if sources.options.corpus:
        items.append("**The files** are the check set: drawn by a hash of the name from those not known to be unsatisfiable, and "
                     "not tuned on, though other files of the same families were. It has no file over 4 MiB, and draws most "
                     "of QF_NIA from a tenth of the library. The intervals allow for neither.")
    if absent:
        logics = sorted({row["logic"] for row in absent})
        items.append(f"**Not covered** are {len(absent)} of the paper's families, with "
                     f"{sum(int(row['instances']) for row in absent):,} files. "
                     + " ".join(f"{logic}: {', '.join(row['paper_name'] for row in absent if row['logic'] == logic)}."
                                for logic in logics))
    items.append("**Failed runs**: " + (", ".join(f"{count} `{result}` by {name}" for (name, result), count in faults.items())
                                        or "none is `wrong`, `crash` or `error`")
                 + (f". Answers counted without a checked model: {', '.join(unchecked)}." if unchecked else ". Every model was checked."))
    if any(host["short_of_cpu"] for host in others["hosts"]):
        items.append("**The machine was busy**: runs got clearly less CPU time than wall time, so the counts are too low.")
    return [wrapped(f"- {item}") for item in items]


def open_files(entries: dict) -> str:
    confirmed = {name: entry for name, entry in entries.items() if entry["confirmed"]}
    lines = [f"localsmt {' '.join(entry['options'])} {shlex.quote(name)}  # {entry['wall_s']:.2f} s" for name, entry in confirmed.items()]
    text = (f"For these {len(confirmed)} files of SMT-LIB, neither the header nor any published run that we have knows the "
            "status. Each has a model. The command was run a second time to find it, and Z3 answered `sat` on the file with "
            "every constant fixed to its value. Run them in the folder that holds the logics; the times are the first run's.")
    if len(confirmed) < len(entries):
        text += f" Left out are {len(entries) - len(confirmed)} more, whose model was not found again or not confirmed in time."
    return f"# Models for open files\n\n{wrapped(text)}\n\n```sh\n" + "".join(line + "\n" for line in lines) + "```\n"


def write_runs(sources: Sources, path: Path) -> None:
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, ["instance", "solver", "seed", "result", "model", "wall_s", "max_rss_mb"],
                                extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        writer.writerows(sources.runs)


def write_cactus(sources: Sources, hybrid: dict, others: dict, path: Path) -> None:
    curves = [(title_of(solver), (hybrid if solver["name"] == "hybrid" else others)["cutoff_s"],
               [(float(run["wall_s"]), weight) for run, weight in weighted_runs(sources, hybrid, solver["name"])
                if run["result"] == "sat"]) for solver in others["solvers"]]
    path.write_text(cactus.draw(curves, rows_of(hybrid)[TOTAL]["instances"]))


def write_comparison(sources: Sources, folder: Path) -> None:
    hybrid, others = sources.estimate(["hybrid"]), sources.estimate(sources.campaigns)
    write_runs(sources, folder / "runs.csv")
    write_cactus(sources, hybrid, others, folder / "cactus.svg")
    rows = rows_of(hybrid)
    ours, = measured_columns(hybrid)
    here = measured_columns(others)[others["cutoff_s"] == hybrid["cutoff_s"]:]
    elsewhere = paper_columns(hybrid) + published_columns(sources, hybrid)
    rivals = [column for column in here + elsewhere if column.name not in ("hybrid", "all published runs")]
    parts = ["# Results", "`scripts/bench/results` wrote this page; its `--help` tells how to make it again.",
             summary(rows, [ours, *here, *elsewhere]), "![Models found within a time](cactus.svg)",
             "## How to read this", "\n".join(caveats(sources, hybrid, others)),
             "## By family", by_family(rows, [ours, *here, *elsewhere]),
             "## Where we lose", losses(rows, ours, rivals)]
    if len(others["solvers"]) > 1:
        parts += [f"## On the same files, at {others['cutoff_s']:g} s", "These are counts, and not scaled up.",
                  head_to_head(sources, others)]
    parts += ["## More", "\n".join(f"- [{title}]({name})" for name, title in FURTHER_PAGES.items() if (folder / name).exists())]
    (folder / "README.md").write_text("\n\n".join(parts) + "\n")


def write_report(sources: Sources, campaign: str, folder: Path, *options) -> None:
    if sources.has(campaign):
        sections = sources.report([campaign], "--format=markdown", *options).split("## ")
        kept = "## ".join(section for section in sections if not section.startswith("Hosts"))
        (folder / f"{campaign}.md").write_text(f"# {FURTHER_PAGES[f'{campaign}.md']}\n\n{kept}")


def main() -> None:
    sources = Sources(folder=Path)
    folder = sources.options.folder
    write_report(sources, "ablations", folder, *sources.scaling)
    write_report(sources, "generated", folder)
    if sources.published and (sources.work / "open.json").exists():
        (folder / "open-files.md").write_text(open_files(json.loads((sources.work / "open.json").read_text())))
    if sources.has("hybrid"):
        write_comparison(sources, folder)
    else:
        print(f"{folder / 'README.md'} is not written: {sources.work} has no campaign of hybrid yet")


main()
