"""The measurements behind scripts/bench/engine: bench_engine.py GENERATOR SOLVER [OTHER]"""

import json
import subprocess
import sys
import tempfile

GENERATOR, SOLVER, *OTHERS = sys.argv[1:]
SHAPES = [("dense linear", "dense-linear", 200, 4000), ("sparse linear", "sparse-linear", 2000, 20000),
          ("sparse linear", "sparse-linear", 20000, 40000), ("difference logic", "job-shop", 40, 20000),
          ("non-linear", "farkas-termination", 14, 50000), ("Boolean-heavy", "transitions", 80, 100000)]
MOST_SEEDS = 10


def search_seconds(run):
    """The strategy's time, with its setting up."""
    return sum(strategy["seconds"] for strategy in run["strategies"])


def statistics(solver, path, strategy, steps, seed=1):
    """Of the fastest of three equal runs."""
    runs = []
    for _ in range(3):
        done = subprocess.run([solver, "--strategy", strategy, "--max-steps", str(steps), "--seed", str(seed),
                               "--stats", path], capture_output=True, check=True)
        runs.append(json.loads(done.stderr))
    return min(runs, key=search_seconds)


def speed(solver, path, strategy, steps):
    """Steps for each second beyond that of a run of one step. After a model, another seed goes on."""
    start = search_seconds(statistics(solver, path, strategy, 1))
    made = seconds = 0
    for seed in range(1, MOST_SEEDS + 1):
        if made < steps:
            run = statistics(solver, path, strategy, steps - made, seed)
            made += run["steps"]
            seconds += search_seconds(run) - start
    return made / seconds if seconds > 0 else None


def speed_cell(path, strategy, steps):
    own, *others = (speed(solver, path, strategy, steps) for solver in (SOLVER, *OTHERS))
    if own is None:
        return "too short to time"
    return f"{own:,.0f}" + "".join(f" ({own / other:.1f}×)" for other in others if other)


print("| shape | file | read | encode | simplify | `paper`, steps/s | `sweep`, steps/s | memory |")
print("| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |")
for shape, family, size, budget in SHAPES:
    with tempfile.NamedTemporaryFile(suffix=".smt2") as file:
        subprocess.run([GENERATOR, family, "--size", str(size)], stdout=file, check=True)
        first = statistics(SOLVER, file.name, "sweep", 1)
        cells = [shape, f"`{family}` {size}",
                 *(f"{1000 * first['seconds'][phase]:.1f} ms" for phase in ("read", "encode", "simplify")),
                 *(speed_cell(file.name, strategy, budget) for strategy in ("paper", "sweep")),
                 f"{first['max_rss_mb']:.0f} MB"]
    print("|", " | ".join(cells), "|", flush=True)
