"""Finds each model of an open file again, with the command that the page gives, and has Z3 confirm it."""
import json
import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from sources import UNPACKERS, Sources, family_of, output_of, read_bytes

PRESETS = ["hybrid", "local", "paper"]
Z3_SECONDS = 20
VALUE = re.compile(rb"\(define-fun (\|[^|]*\||\S+) \(\) (?:Int|Bool) (\(- \d+\)|[^\s()]+)\)")


def z3_confirms(script: bytes, model: bytes) -> bool:
    """Whether the script is still satisfiable with every constant at its value."""
    before, check, _ = script.rpartition(b"(check-sat)")
    pinned = b"".join(b"(assert (= %s %s))\n" % pair for pair in VALUE.findall(model))
    if not check or not pinned:
        return False
    answer = subprocess.run(["z3", "-in", f"-T:{Z3_SECONDS}"], input=before + pinned + check, capture_output=True)
    return answer.returncode == 0 and answer.stdout.split() == [b"sat"]


def confirm(run: dict, path: Path, localsmt: Path) -> dict:
    options = ["--model", "--seed", run["seed"], "--cutoff", str(10 + round(3 * float(run["wall_s"])))]
    options += ["--preset", run["solver"]] if run["solver"] != "hybrid" else []
    answer = subprocess.run([localsmt, *options, path], capture_output=True).stdout
    return {"family": family_of(run), "options": options, "wall_s": float(run["wall_s"]),
            "confirmed": answer.startswith(b"sat") and z3_confirms(read_bytes(path), answer)}


def locate(library: Path, instances: set[str]) -> dict[str, Path]:
    paths = {}
    for folder, _, names in os.walk(library.resolve(), followlinks=True):
        for path in (Path(folder, name) for name in names):
            parts = (path.with_suffix("") if path.suffix in UNPACKERS else path).parts
            for instance in instances.intersection("/".join(parts[start:]) for start in range(len(parts))):
                paths[instance] = path
    return paths


def main() -> None:
    sources = Sources(library=Path, cores=int)
    record = sources.work / "open.json"
    done = json.loads(record.read_text())["files"] if record.exists() else {}
    found = {}
    for run in sources.runs:
        if run["solver"] in PRESETS and run["result"] == "sat" and sources.is_open(run):
            found.setdefault(run["instance"], run)
    done = {name: entry for name, entry in done.items() if name in found and entry["confirmed"]}
    paths = locate(sources.options.library, found.keys() - done.keys())
    z3 = re.search(r"\d+(\.\d+)+", output_of("z3", "--version").decode())[0]

    def save() -> None:
        record.with_suffix(".part").write_text(json.dumps({"z3": z3, "files": done}, indent=1, sort_keys=True))
        record.with_suffix(".part").replace(record)

    save()
    with ThreadPoolExecutor(sources.options.cores) as pool:
        entries = pool.map(lambda name: confirm(found[name], paths[name], sources.options.bin / "localsmt"), paths)
        for name, entry in zip(paths, entries):
            done[name] = entry
            save()


if __name__ == "__main__":
    main()
