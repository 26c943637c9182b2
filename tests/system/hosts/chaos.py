"""Campaigns under random faults, on the cluster of `with-slurm --nodes 4`; scripts/dev/chaos starts it.

usage: chaos.py SEED FAULTS [RUNS]

Campaigns go through sbatch with mpirun, sbatch with srun, and campaign.sh in turn, until they have met FAULTS faults.
Nobody helps them. Each must end with exit code 0, the rows of an undisturbed campaign and one journal line a run, and
leave no process behind. The seed fixes the dice; what they hit also depends on timing.
"""
import collections
import contextlib
import os
import pathlib
import random
import shutil
import signal
import subprocess
import sys
import time

from cluster import (BATCH, JOB_SCRIPT, ROOT, SBATCH, call, job_field, job_has_ended, journal, lingering, master_of,
                     processes, rows, text_of, wait_until, write_program)

HOSTS = ["node1", "node2", "node3", "node4"]
WAYS = ["mpirun", "srun", "campaign.sh"]
RUN = ["set", "--solver", "s=./solver", "--lease", "8"]
LONGEST_STANDSTILL_S = 300
LONGEST_END_S = 60
SOLVER = f"""#!/bin/sh
[ -e hurry ] || sleep 1
exec "{BATCH.with_name("localsmt")}" --unsat --model "$1"
"""


def make_instances(count):
    """Every fifth has no model."""
    os.mkdir("set")
    for number in range(count):
        pathlib.Path(f"set/{number}.smt2").write_text(
            f"(declare-const x Int)(assert (< {number} x {number + 1 + number % 5}))(check-sat)\n")


class Campaign:
    def __init__(self, way):
        self.job = self.process = None
        if way == "campaign.sh":
            with open("log", "w") as log:
                self.process = subprocess.Popen(
                    [ROOT / "slurm" / way, "--hosts", ",".join(f"{host}:2" for host in HOSTS), *RUN, "--out", "out"],
                    stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        else:
            self.job = call(*SBATCH, "--nodes=3", "--ntasks-per-node=2", JOB_SCRIPT, f"--launcher={way}", *RUN, "--out",
                            "out")

    def has_ended(self):
        return job_has_ended(self.job) if self.job else self.process.poll() is not None

    def succeeded(self):
        return job_field(self.job, "ExitCode") == "0:0" if self.job else self.process.returncode == 0


class Saboteur:
    """Breaks things, two hosts at a time at most, and mends each host after a while."""

    def __init__(self, dice):
        self.dice = dice
        self.mending = {}
        self.counts = collections.Counter()

    def mend(self, due):
        for host in [host for host, when in self.mending.items() if when <= due]:
            daemons = [process for process, name in processes(host).items() if name == "slurmd"]
            # Otherwise SLURM could hold the job for a "Duplicate jobid"; see docs/slurm.md.
            needs_restart = daemons and "*" in call("sinfo", "-h", "-n", host, "-o", "%T")
            for process in daemons if needs_restart else []:
                os.kill(process, signal.SIGKILL)
            call("test-host", "mend", host)
            if needs_restart:
                subprocess.run(["test-host", "on", host, "setsid", "--fork", "slurmd", "-D"], check=True,
                               stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            del self.mending[host]

    def strike(self, campaign):
        """Returns what it did, or None if that had nothing to hit."""
        ranks = [(host, process) for host in HOSTS if host not in self.mending for process in self.ranks_on(host)]
        kind = self.dice.choice(["kill rank", "kill rank 0", "kill host", "cut host", "freeze host"] +
                                ["requeue", "warn"] * bool(campaign.job))
        master = master_of("out")
        if master not in ranks or (kind.endswith("host") and len(self.mending) >= 2):
            return None
        host, process = master if kind == "kill rank 0" else self.dice.choice(ranks)
        if kind.endswith("host"):
            call("test-host", kind.split()[0], host)
            self.mending[host] = time.monotonic() + self.dice.uniform(2, 50)
        elif kind.startswith("kill"):
            try:
                os.kill(process, signal.SIGKILL)
            except ProcessLookupError:
                return None
        else:
            command = ["scontrol", "requeue"] if kind == "requeue" else ["scancel", "--batch", "--signal=USR1"]
            if job_field(campaign.job, "JobState") != "RUNNING" or job_field(campaign.job, "BatchHost") in self.mending:
                return None
            if subprocess.run([*command, campaign.job]).returncode != 0:
                return None
        self.counts[kind] += 1
        return f"{kind} ({host})"

    @staticmethod
    def ranks_on(host):
        """A rank's runner is a copy of it, and its child."""
        drivers = [process for process, name in processes(host).items() if name == "localsmt-batch"]
        parents = {process: text_of(f"/proc/{process}/stat").rpartition(") ")[2].split()[1:2] for process in drivers}
        return [process for process, parent in parents.items() if parent and int(parent[0]) not in drivers]


def disturb(campaign, saboteur, runs):
    """Strikes after each new result, and one time in four without waiting for one. Returns the seconds of the end."""
    dice = saboteur.dice
    recorded, recorded_at, wanted, strike_at, may_hurry = 0, time.monotonic(), 1, None, False
    while not campaign.has_ended():
        time.sleep(0.5)
        now = time.monotonic()
        saboteur.mend(now)
        if (count := text_of("out/journal.jsonl").count("\n")) > recorded:
            recorded, recorded_at = count, now
        if now - recorded_at > LONGEST_STANDSTILL_S:
            raise AssertionError(f"nothing has been recorded for {LONGEST_STANDSTILL_S} s")
        if strike_at is None and wanted <= recorded < runs and now == recorded_at:
            strike_at, may_hurry = now + dice.uniform(0, 1.5), True
        if strike_at is not None and now >= strike_at:
            strike_at = None
            if recorded < runs and (fault := saboteur.strike(campaign)):
                with open("log", "a") as log:
                    print(f"chaos: {time.strftime('%T')}: {fault} at {recorded} runs", file=log)
                wanted = recorded + 8
                if may_hurry and dice.random() < 0.25:
                    strike_at, may_hurry = now + dice.uniform(0, 4), False
    return time.monotonic() - recorded_at


def check(campaign, saboteur, expected, end_s):
    assert campaign.succeeded(), "the exit code is not 0"
    assert end_s <= LONGEST_END_S, f"it ended {end_s:.0f} s after its last result"
    saboteur.mend(float("inf"))
    wait_until(lambda: not lingering(HOSTS), "our processes to end")
    assert rows("out") == expected, f"these rows differ: {sorted(set(rows('out')) ^ set(expected))}"
    assert len(journal("out")) == len(expected), f"the journal has {len(journal('out'))} lines"


def main(seed, faults, runs=120):
    os.mkdir(folder := os.path.join(os.environ["TEST_CLUSTER"], "chaos"))
    os.chdir(folder)
    make_instances(runs)
    write_program("solver", SOLVER)
    pathlib.Path("hurry").touch()
    call(BATCH, "run", *RUN, "--out", "calm", stderr=subprocess.DEVNULL)
    os.remove("hurry")
    expected = rows("calm")
    assert {row[7:] for row in expected} == {("sat", "valid"), ("unsat", "")}, expected

    saboteur = Saboteur(random.Random(seed))
    number = seed
    while (before := saboteur.counts.total()) < faults:
        way = WAYS[number % len(WAYS)]
        number += 1
        wait_until(lambda: call("sinfo", "-h", "-o", "%T") == "idle", "idle nodes")
        campaign = Campaign(way)
        try:
            end_s = disturb(campaign, saboteur, runs)
            check(campaign, saboteur, expected, end_s)
        except AssertionError as error:
            with contextlib.suppress(subprocess.CalledProcessError):
                print(call("sinfo", "-R"), call("tail", "-n", "40", f"{os.environ['TEST_CLUSTER']}/slurmctld.log"))
            sys.exit(f"{text_of('log')}\nFAILED: seed {seed}, {way}: {error}")
        print(f"seed {seed}, {way}: whole after {saboteur.counts.total() - before} faults; ended {end_s:.0f} s after",
              "its last result", flush=True)
        shutil.rmtree("out")
        os.remove("log")
    print(f"seed {seed}: passed {saboteur.counts.total()} faults:",
          ", ".join(f"{count} {kind}" for kind, count in sorted(saboteur.counts.items())))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
