"""The measurements behind scripts/bench/engine: bench_engine.py GENERATOR SOLVER [OTHER]"""

import json
import resource
import subprocess
import sys
import tempfile

GENERATOR, SOLVER, *OTHERS = sys.argv[1:]
SHAPES = [("dense linear", "dense-linear", 200, 2000), ("sparse linear", "sparse-linear", 2000, 20000),
          ("sparse linear", "sparse-linear", 20000, 20000), ("difference logic", "job-shop", 40, 20000),
          ("non-linear", "farkas-termination", 14, 50000), ("Boolean-heavy", "transitions", 80, 100000)]
MOST_SEEDS = 10


def processor_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def statistics(solver, path, strategy, steps, seed=1):
    """Of the fastest of three equal runs, with its processor time."""
    runs = []
    for _ in range(3):
        before = processor_seconds()
        done = subprocess.run([solver, "--strategy", strategy, "--max-steps", str(steps), "--seed", str(seed),
                               "--stats", path], capture_output=True, check=True)
        runs.append(json.loads(done.stderr) | {"processor": processor_seconds() - before})
    return min(runs, key=lambda run: run["processor"])


def speed(solver, path, strategy, steps):
    """Steps for each second of processor time beyond that of a run of one step. After a model, another seed goes on."""
    start = statistics(solver, path, strategy, 1)["processor"]
    made = seconds = 0
    for seed in range(1, MOST_SEEDS + 1):
        if made < steps:
            run = statistics(solver, path, strategy, steps - made, seed)
            made += run["steps"]
            seconds += run["processor"] - start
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
