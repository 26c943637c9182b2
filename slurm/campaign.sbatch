#!/usr/bin/env bash
#SBATCH --job-name=localsmt
#SBATCH --signal=B:USR1@60
#SBATCH --requeue
#SBATCH --no-kill
#SBATCH --open-mode=append
#
# Runs a campaign as a SLURM job that outlives its nodes, and requeues itself until the campaign is done.
#   sbatch -n 256 -t 24:00:00 campaign.sbatch [--driver=PATH] [--launcher=COMMAND] RUN-ARGUMENTS...
#
# --driver, or LOCALSMT_BATCH        default: localsmt-batch from the PATH
# --launcher, or LOCALSMT_LAUNCHER   mpirun (the default where there is one), srun, or a whole command
#
# It exits as `localsmt-batch run` does. SLURM runs a copy of this file, so it uses nothing beside it. campaign.sh,
# which does the same without SLURM, takes its functions from here.
set -u

readonly probe_s=15 start_s=60 grace_s=5 stopped=75
name=campaign.sbatch warned=0 terminated=0 deputies='' clients=''
hosts=() # those of the present start
declare -A slots

say() { printf '%s: %s\n' "$name" "$*" >&2; }
fail() {
  say "$*"
  exit 2
}

# The shell hears a signal only while it waits.
pause() {
  sleep "$1" &
  wait $!
}

read_arguments() {
  out='' patience_s=20
  driver=$(command -v -- "${LOCALSMT_BATCH:-localsmt-batch}") ||
    fail "cannot find ${LOCALSMT_BATCH:-localsmt-batch}: put it on the PATH, or set LOCALSMT_BATCH"
  [[ $driver == /* ]] || driver=$PWD/$driver
  arguments=("$@")
  while (($#)); do
    [[ $1 != --out=* && $1 != --lease=* ]] || set -- "${1%%=*}" "${1#*=}" "${@:2}"
    case $1 in
      --out) out=${2:-} ;;
      --lease) if [[ ${2:-} =~ ^[1-9][0-9]* ]]; then patience_s=$((BASH_REMATCH < 5 ? 5 : BASH_REMATCH)); fi ;;
      --dry-run | --help | -h) exec "$driver" run "${arguments[@]}" ;;
    esac
    shift
  done
}

# set_launcher COMMAND: a bare mpirun or srun gets the options that let the other ranks go on when some are lost.
set_launcher() {
  read -ra launcher <<<"$1"
  command -v "${launcher[0]}" >/dev/null || fail "the launcher ${launcher[0]} is not on the PATH: load your MPI module"
  local options=()
  case $("${launcher[0]}" --version 2>&1) in
    slurm*) family=srun options=(--no-kill --kill-on-bad-exit=0 --mpi=pmix) ;;
    *"Open MPI) "[1-4].* | *OpenRTE*) family=openmpi options=(--bind-to none --enable-recovery) ;;
    *"Open MPI"*) family=openmpi options=(--bind-to none --runtime-options recoverable) ;;
    *HYDRA* | *Intel*) family=hydra ;;
    *) family=unknown ;;
  esac
  is_bare=$((${#launcher[@]} == 1))
  if ((is_bare)); then launcher+=(${options[@]+"${options[@]}"}); fi
  if ((EUID == 0)); then export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1; fi
  # No daemon may be reached through another, whose host could be the one that is lost.
  export OMPI_MCA_routed=${OMPI_MCA_routed:-direct}
}

count_slots() {
  local host total=0
  for host in "$@"; do total=$((total + ${slots[$host]:-0})); done
  echo "$total"
}

# name_hosts RANKS: the launcher's words for so many ranks on `hosts`.
name_hosts() {
  local host list=''
  for host in "${hosts[@]}"; do
    if [[ $family == srun ]]; then list+=,$host; else list+=,$host:${slots[$host]}; fi
  done
  case $family in
    srun) placement=("--nodelist=${list#,}" "--nodes=${#hosts[@]}" "--ntasks=$1") ;;
    openmpi) placement=(--host "${list#,}" -n "$1") ;;
    hydra) placement=(-hosts "${list#,}" -n "$1") ;;
  esac
}

# answering HOST...: prints those on which the driver starts. What each said is left in $scratch/probe.HOST.
answering() {
  local host
  for host in "$@"; do
    # shellcheck disable=SC2016
    on_host "$host" sh -c '"$0" --version && echo "cores: $(lscpu -p=core,socket | grep -v "#" | sort -u | wc -l)"' \
      "$driver" </dev/null &>"$scratch/probe.$host" &
  done
  wait
  for host in "$@"; do
    if grep -q '^cores: ' "$scratch/probe.$host"; then echo "$host"; fi
  done
}

all_answer() { (($(answering "$@" | wc -l) == $#)); }

choose_hosts() {
  local host
  mapfile -t hosts < <(answering "${all_hosts[@]}")
  for host in "${all_hosts[@]}"; do
    [[ " ${hosts[*]-} " == *" $host "* ]] ||
      say "going on without $host, where the driver does not start: $(grep -m 1 '[a-z]' "$scratch/probe.$host" || echo "no answer")"
  done
}

# It also notes the launcher's children, which cannot be found once it is gone.
launcher_lives() {
  local now
  now=$(cat /proc/"$child"/task/*/children 2>/dev/null)
  kill -0 "$child" 2>/dev/null && clients=${now:-$clients}
}

# A launcher waits for a lost host for ever, and so do the clients that it started to reach one.
end_launcher() {
  launcher_lives && kill -TERM "$child" 2>/dev/null
  for _ in {1..15}; do launcher_lives && pause 0.2 || break; done
  launcher_lives && kill -KILL "$child" 2>/dev/null
  # shellcheck disable=SC2086
  [[ -z $clients ]] || kill -KILL $clients 2>/dev/null
  clients=''
}

# Returns when the launcher has ended, or is to be ended. It counts its own pauses, so a suspended job is not late.
watch_launcher() {
  local tick=0 silent_s=0 finished_s=0 pulse='' last=''
  while kill -0 "$child" 2>/dev/null; do
    pause 0.25
    ((++tick % 4 == 0)) || continue
    launcher_lives || return
    pulse=$(cat "$LOCALSMT_PULSE_FILE" 2>/dev/null)
    if [[ $pulse == "$last" || -z $pulse ]]; then ((++silent_s)); else silent_s=0 last=$pulse; fi
    if [[ -n $(cat "$LOCALSMT_EXIT_FILE" 2>/dev/null) ]]; then
      ((++finished_s <= grace_s)) || return
    elif [[ -n $last ]] && ((silent_s >= patience_s)); then
      say "rank 0 has been silent for $silent_s s"
      return
    elif ((warned || terminated)); then
      # Before its ranks have started, a launcher would drop the signal, or die of it.
      if [[ -n $last ]]; then kill -USR1 "$child" 2>/dev/null; else return; fi
    elif [[ -z $last ]] && ((silent_s >= start_s * (1 + setbacks))); then
      say "MPI has not started in $silent_s s"
      return
    elif ((tick % (4 * patience_s) == 0 && ${#hosts[@]} > 1)); then
      if [[ -z $last ]]; then all_answer "${hosts[@]}" || return; else reaches_rank_0 || return; fi
    fi
  done
}

# launch NUMBER: sets `status` to the driver's own word, if it gave one. A launcher may report another rank's end.
launch() {
  export LOCALSMT_START=$job/$1 LOCALSMT_EXIT_FILE=$scratch/exit.$1 LOCALSMT_PULSE_FILE=$scratch/pulse.$1
  : >"$LOCALSMT_EXIT_FILE"
  : >"$LOCALSMT_PULSE_FILE"
  placement=()
  place_ranks
  local command=("${launcher[@]}" ${placement[@]+"${placement[@]}"} "$driver")
  say "$title: ${command[*]}"
  "${command[@]}" run ${arguments[@]+"${arguments[@]}"} </dev/null &
  child=$!
  {
    watch_launcher 2>&3
    end_launcher
    wait "$child"
  } 3>&2 2>/dev/null # without the shell's notice of a killed job
  status=$(cat "$LOCALSMT_EXIT_FILE" 2>/dev/null)
}

journal_size() { stat -c %s -- "$out/journal.jsonl" 2>/dev/null || echo 0; }

# supervise FIRST-NUMBER: starts the launcher, and again on the hosts that remain, until `status` is final.
supervise() {
  local number size before
  setbacks=0
  for ((number = $1; ; ++number)); do
    size=$(journal_size) before=${#hosts[@]}
    launch "$number"
    [[ -z $status || $status == "$stopped" ]] || return
    if ((warned || terminated)) || ! may_go_on; then break; fi
    if ((${#all_hosts[@]} > 1)); then choose_hosts; fi
    # A stop in good order was somebody's wish, unless it came from a host that was shutting down.
    if ((warned || terminated)) || [[ -n $status && ${#hosts[@]} -ge $before ]]; then break; fi
    if [[ $(journal_size) != "$size" ]]; then setbacks=0; elif ((${#hosts[@]} >= before)); then ((++setbacks)); fi
    if ((before > 0 && ${#hosts[@]} == 0)); then
      say "no host is left"
      break
    fi
    ((setbacks < 3)) || fail "three starts in a row finished no run; the same command goes on"
  done
  status=$stopped
}

# Rank 0 may be on another host, so what it tells this shell goes through the campaign's folder.
make_scratch() {
  [[ -n $out ]] || exec "$driver" run ${arguments[@]+"${arguments[@]}"}
  [[ -d $out ]] && made_out=0 || made_out=1
  rm -rf -- "$out/.job-$job".*
  scratch=$(realpath -m -- "$out")/.job-$job.$$
  mkdir -p -- "$scratch" || fail "$out: cannot write there"
  trap clean_up EXIT
}

clean_up() {
  [[ -z $deputies ]] || kill -KILL "$deputies" 2>/dev/null
  rm -rf -- "$scratch"
  if ((made_out)); then rmdir -- "$out" 2>/dev/null; fi
}

trap 'warned=1' USR1
trap 'terminated=1' TERM INT
[[ ${BASH_SOURCE[0]} == "$0" ]] || return 0

# A job inherits the variables of the job that submitted it, and srun takes them for options. So all that describe
# resources are dropped, and set anew from what the controller says of this job.
read_allocation() {
  local part index=0 repeat
  record=" $(scontrol -o show job "$SLURM_JOB_ID") " || fail "cannot ask SLURM about job $SLURM_JOB_ID"
  # shellcheck disable=SC2046
  unset $(compgen -e | grep -E '^(SLURM_(MEM_|CPU_BIND|CPUS_PER_TASK|TRES_PER_TASK|NTASKS$|NTASKS_PER_NODE|NPROCS|STEP|SRUN_|PMI|EXPORT_ENV|EXACT|DISTRIBUTION)|SRUN_(CPUS_PER_TASK|EXPORT_ENV)|PMI_|PMIX_(RANK|NAMESPACE|SERVER_)|OMPI_COMM_WORLD_)')
  declare -A megabytes=([M]=1 [G]=1024 [T]=1048576)
  if [[ $record =~ \ MinMemory(CPU|Node)=([0-9.]+)([MGT]) ]]; then
    export "SLURM_MEM_PER_${BASH_REMATCH[1]^^}=$(awk "BEGIN { printf \"%d\", ${BASH_REMATCH[2]} * ${megabytes[${BASH_REMATCH[3]}]} }")"
  fi
  [[ ! $record =~ \ ReqB:S:C:T=[^\ ]*:\*\  ]] || unset SLURM_HINT SLURM_THREADS_PER_CORE

  mapfile -t all_hosts < <(scontrol show hostnames "$SLURM_JOB_NODELIST")
  for part in ${SLURM_TASKS_PER_NODE//,/ }; do
    [[ $part =~ ^([0-9]+)(\(x([0-9]+)\))?$ ]] || fail "cannot read SLURM_TASKS_PER_NODE=$SLURM_TASKS_PER_NODE"
    for ((repeat = ${BASH_REMATCH[3]:-1}; repeat > 0; --repeat)); do slots[${all_hosts[index++]}]=${BASH_REMATCH[1]}; done
  done
  hosts=("${all_hosts[@]}")
  SLURM_NTASKS=$(count_slots "${hosts[@]}")
  # A step that has lost a node goes on, and one that cannot be ended for that reason is not in the way of the next.
  export SLURM_NTASKS SLURM_NO_KILL=set SLURM_OVERLAP=1
  # mpirun starts one daemon on each node through srun, and that one task must get all that the job has there.
  if [[ $family == srun ]]; then
    if [[ $record =~ \ CPUs/Task=([0-9]+) ]]; then export SRUN_CPUS_PER_TASK=${BASH_REMATCH[1]}; fi
    if [[ $record =~ \ NtasksPerN:B:S:C=([1-9][0-9]*) ]]; then export SLURM_NTASKS_PER_NODE=${BASH_REMATCH[1]}; fi
  fi
}

place_ranks() {
  if ((${#hosts[@]} < ${#all_hosts[@]})); then
    name_hosts "$(count_slots "${hosts[@]}")"
  elif ((is_bare)); then
    placement=(-n "$SLURM_NTASKS")
  fi
}

on_host() { timeout -s KILL "$probe_s" srun --mpi=none --nodes=1 --ntasks=1 --nodelist="$1" "${@:2}"; }

# Rank 0 runs beside this shell.
reaches_rank_0() { :; }

# stand_by NODE LOG COMMAND...: runs on each other node. Between them, they ask the controller every ten seconds.
stand_by() {
  local nodes
  sleep $((10 * SLURM_PROCID))
  while sleep $((10 * SLURM_STEP_NUM_TASKS)); do
    nodes=$(squeue -h -j "$SLURM_JOB_ID" -t running -o %N) && nodes=$(scontrol show hostnames "${nodes:-$1}") || continue
    [[ $'\n'$nodes$'\n' != *$'\n'$1$'\n'* ]] || continue
    echo "campaign.sbatch: the job has lost $1, where its script ran: ${*:3}" >>"$2"
    "${@:3}"
  done
}

# Under --no-kill, SLURM 22.05 lets a job that has lost the node of its script idle until the time limit.
post_deputies() {
  local others=$((${#all_hosts[@]} - 1)) remedy=(scontrol requeue)
  ((others)) || return 0
  [[ $record != *" Requeue=0 "* ]] || remedy=(scancel)
  SLURM_NTASKS_PER_NODE=1 srun --job-name=deputy --mpi=none --kill-on-bad-exit=0 --wait=0 --mem=0 --cpus-per-task=1 \
    --nodes="$others" --ntasks="$others" --exclude="$SLURMD_NODENAME" bash -c "$(declare -f stand_by); stand_by \"\$@\"" \
    deputy "$SLURMD_NODENAME" "$(readlink /proc/$$/fd/2)" "${remedy[@]}" "$SLURM_JOB_ID" </dev/null &>/dev/null &
  deputies=$!
  disown
}

# scancel may reach the ranks before it reaches this shell, and a shell that was cut off may have a successor.
may_go_on() {
  local state restarts
  for _ in 1 2 3; do
    read -r state restarts < <(squeue -h -j "$SLURM_JOB_ID" -O state,restartcnt) && break
    pause 5
  done
  [[ ${state:-} == RUNNING && $restarts == "${SLURM_RESTART_COUNT:-0}" ]]
}

[[ -n ${SLURM_JOB_ID:-} ]] || fail "submit this script with sbatch"
while [[ ${1:-} == --driver=* || ${1:-} == --launcher=* ]]; do
  if [[ $1 == --driver=* ]]; then LOCALSMT_BATCH=${1#*=}; else LOCALSMT_LAUNCHER=${1#*=}; fi
  shift
done
read_arguments "$@"
if command -v mpirun >/dev/null; then : "${LOCALSMT_LAUNCHER:=mpirun}"; fi
set_launcher "${LOCALSMT_LAUNCHER:-srun}"
read_allocation
round=$((${SLURM_RESTART_COUNT:-0} + 1))
job=$SLURM_JOB_ID title="job $SLURM_JOB_ID, round $round"
make_scratch
post_deputies
size_before=$(journal_size)
supervise $((round * 100000))
((status == stopped)) || exit "$status"

# SLURM would requeue even a cancelled job.
if ((terminated)) || ! may_go_on; then
  say "the job was ended; the same command goes on"
elif [[ $(journal_size) == "$size_before" ]]; then
  say "round $round finished no run, so the job is not requeued; is its time limit well above the cutoff?"
else
  say "requeueing"
  scontrol requeue "$SLURM_JOB_ID" || say "cannot requeue; the same command goes on"
fi
exit "$stopped"
