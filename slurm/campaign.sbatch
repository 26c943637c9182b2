#!/usr/bin/env bash
#SBATCH --job-name=localsmt
#SBATCH --signal=B:USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append
#
# Runs a campaign as a SLURM job that requeues itself until the campaign is done.
#   sbatch -n 256 -t 24:00:00 campaign.sbatch RUN-ARGUMENTS...
#
# LOCALSMT_BATCH     the driver (default: localsmt-batch from the PATH)
# LOCALSMT_LAUNCHER  mpirun (the default where there is one), srun, or a whole command such as 'srun --mpi=pmi2'
#
# It exits as `localsmt-batch run` does. SLURM runs a copy of this file, so it uses nothing beside it.
set -u

say() { printf 'campaign.sbatch: %s\n' "$*" >&2; }
fail() {
  say "$*"
  exit 2
}

choose_launcher() {
  local choice=${LOCALSMT_LAUNCHER:-}
  if [[ -z $choice ]]; then
    if command -v mpirun >/dev/null; then choice=mpirun; else choice=srun; fi
  fi
  read -ra launcher <<<"$choice"
  case $choice in
    mpirun) launcher+=(--bind-to none ${SLURM_NTASKS:+-n "$SLURM_NTASKS"}) ;;
    srun) launcher+=(-K1 --mpi=pmix) ;;
  esac
  command -v "${launcher[0]}" >/dev/null || fail "the launcher ${launcher[0]} is not on the PATH: load your MPI module"
  # srun does not inherit this from sbatch.
  if [[ -n ${SLURM_CPUS_PER_TASK:-} ]]; then export SRUN_CPUS_PER_TASK=$SLURM_CPUS_PER_TASK; fi
  if ((EUID == 0)); then export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1; fi
}

find_out() {
  out=
  while (($#)); do
    case $1 in
      --out) out=${2:-} ;;
      --out=*) out=${1#--out=} ;;
    esac
    shift
  done
}

journal_size() { stat -c %s -- "$out/journal.jsonl" 2>/dev/null || echo 0; }

# Only the shell gets SLURM's warning, and it hears a signal only while it waits. The signal is passed on again and
# again, since a launcher drops one that comes before its ranks have started.
run_campaign() {
  local child sleeper
  LOCALSMT_EXIT_FILE=$exit_file "${launcher[@]}" "$driver" run "$@" </dev/null &
  child=$!
  while kill -0 "$child" 2>/dev/null; do
    if ((warned || terminated)); then kill -USR1 "$child" 2>/dev/null; fi
    for _ in 1 2 3 4 5; do
      sleep 1 &
      sleeper=$!
      wait "$sleeper" && kill -0 "$child" 2>/dev/null || break
    done
  done
  wait "$child"
  status=$?
  # The driver's own word counts: a launcher may report another rank's end, or none.
  if [[ -s $exit_file ]]; then
    status=$(<"$exit_file")
  elif [[ $(journal_size) != "$size_before" ]] || ((warned || terminated)); then
    status=75
  elif ((status != 0)) || [[ ! " $* " =~ \ --(dry-run|help)\  ]]; then
    status=2
  fi
}

warned=0 terminated=0
trap 'warned=1' USR1
trap 'terminated=1' TERM

[[ -n ${SLURM_JOB_ID:-} ]] || fail "submit this script with sbatch"
driver=$(command -v "${LOCALSMT_BATCH:-localsmt-batch}") ||
  fail "cannot find ${LOCALSMT_BATCH:-localsmt-batch}: put it on the PATH, or set LOCALSMT_BATCH"
choose_launcher
find_out "$@"
exit_file=$(mktemp) || fail "cannot make a temporary file"
trap 'rm -f "$exit_file"' EXIT

round=$((${SLURM_RESTART_COUNT:-0} + 1))
say "job $SLURM_JOB_ID, round $round: ${launcher[*]} $driver"
size_before=$(journal_size)
run_campaign "$@"
((status == 75)) || exit "$status"

# SLURM would requeue even a cancelled job, and scancel may reach the ranks before it reaches this shell.
if ((terminated)) || [[ $(squeue -h -j "$SLURM_JOB_ID" -o %T) != RUNNING ]]; then
  say "the job was ended; the same command goes on"
elif [[ $(journal_size) == "$size_before" ]]; then
  say "round $round finished no run, so the job is not requeued; is its time limit well above the cutoff?"
else
  say "requeueing"
  scontrol requeue "$SLURM_JOB_ID" || say "cannot requeue; the same command goes on"
fi
exit 75
