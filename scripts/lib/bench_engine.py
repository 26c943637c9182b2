"""The measurements behind scripts/bench/engine: bench_engine.py GENERATOR SOLVER"""

import json
import subprocess
import sys
import tempfile

GENERATOR, SOLVER = sys.argv[1:]
SHAPES = [("dense linear", "dense-linear", 200), ("sparse linear", "sparse-linear", 2000),
          ("sparse linear", "sparse-linear", 20000), ("difference logic", "job-shop", 40),
          ("non-linear", "farkas-termination", 14), ("Boolean-heavy", "transitions", 80)]


def statistics(path, strategy):
    """Of the fastest of three equal runs."""
    command = [SOLVER, "--strategy", strategy, "--max-steps", "50000", "--stats", path]
    runs = [json.loads(subprocess.run(command, capture_output=True, check=True).stderr) for _ in range(3)]
    return min(runs, key=lambda run: run["seconds"]["total"])


print("| shape | file | read | encode | simplify | `paper`, steps/s | `sweep`, steps/s | memory |")
print("| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |")
for shape, family, size in SHAPES:
    with tempfile.NamedTemporaryFile(suffix=".smt2") as file:
        subprocess.run([GENERATOR, family, "--size", str(size)], stdout=file, check=True)
        paper, sweep = (statistics(file.name, strategy) for strategy in ("paper", "sweep"))
    cells = [shape, f"`{family}` {size}",
             *(f"{1000 * sweep['seconds'][phase]:.1f} ms" for phase in ("read", "encode", "simplify")),
             *(f"{run['steps'] / run['seconds']['search']:,.0f}" for run in (paper, sweep)),
             f"{sweep['max_rss_mb']:.0f} MB"]
    print("|", " | ".join(cells), "|", flush=True)
