#!/usr/bin/env bash
# One night of regression testing; docs/nightly.md is the manual.
set -euo pipefail

usage() {
  cat <<'EOF'
usage: nightly.sh --store DIR [OPTIONS] RUN-ARGUMENTS...
       nightly.sh --store DIR --accept

Runs a campaign into a dated folder of DIR and compares it with the last good one.
Exit: 0 clean, 1 a regression, 2 incomplete or not run.

  RUN-ARGUMENTS     those of `localsmt-batch run`, without --out
  --ranks N         runs at a time (default: every core, or the default of sbatch)
  --launcher NAME   sbatch or mpirun (default: sbatch where SLURM is set up)
  --sbatch OPTION   passed on to sbatch, as in --sbatch --time=8:00:00; repeatable
  --hosts LIST      for mpirun, as a:4,b:4 (default: MPI's own host file, or else this host)
  --hostfile FILE   the same, from a file
  --accept          run nothing; make the latest night the baseline
EOF
}

say() { printf 'nightly.sh: %s\n' "$*" >&2; }

fail() {
  say "$@"
  exit 2
}

# Status 1 means a regression, so no other failure may end with it.
set -o errtrace
trap 'exit 2' ERR

store='' ranks='' launcher='' accept=false
sbatch_options=() host_options=() run_arguments=()

parse_arguments() {
  while (($#)); do
    case $1 in
      --store=* | --ranks=* | --launcher=* | --sbatch=* | --hosts=* | --hostfile=*)
        set -- "${1%%=*}" "${1#*=}" "${@:2}"
        continue
        ;;
      --store | --ranks | --launcher | --sbatch | --hosts | --hostfile)
        (($# > 1)) || fail "$1 needs a value"
        case $1 in
          --store) store=$2 ;;
          --ranks) ranks=$2 ;;
          --launcher) launcher=$2 ;;
          --sbatch) sbatch_options+=("$2") ;;
          *) host_options+=("$1=$2") ;;
        esac
        shift
        ;;
      --accept) accept=true ;;
      --out | --out=* | --dry-run) fail "${1%%=*} is not for nightly.sh, which runs each night into a folder of --store" ;;
      -h | --help)
        usage
        exit 0
        ;;
      *) run_arguments+=("$1") ;;
    esac
    shift
  done
  [[ -n $store ]] || fail "--store DIR is required; see --help"
  [[ $ranks =~ ^([1-9][0-9]*)?$ ]] || fail "--ranks $ranks: not a positive number"
  [[ $launcher =~ ^(sbatch|mpirun)?$ ]] || fail "--launcher $launcher: neither sbatch nor mpirun"
  if ((${#host_options[@]})); then
    [[ $launcher != sbatch ]] || fail "${host_options[0]%%=*} is for mpirun; SLURM chooses the hosts of a job"
    launcher=mpirun
  fi
  $accept || ((${#run_arguments[@]})) || fail "nothing to run; see --help"
}

# Where the file system has no locks, flock fails with another status, and the night goes on without.
lock_store() {
  local status=0
  exec 9>>"$store/.lock"
  flock --nonblock --conflict-exit-code 9 9 2>/dev/null || status=$?
  ((status != 9)) || fail "$store: another night is still running"
}

# publish FILE COMMAND...: FILE becomes the command's output, in one step.
publish() {
  "${@:2}" >"$1.partial" && mv -f -- "$1.partial" "$1"
}

# point LINK NIGHT
point() {
  ln -sfn -- "$2" "$store/.$1.partial"
  mv -fT -- "$store/.$1.partial" "$store/$1"
}

# It stands until the diff replaces it, so that CI never reads last night's success for a night that died.
unfinished_junit() {
  cat <<'EOF'
<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="localsmt" tests="1" failures="0" errors="1">
  <testsuite name="campaigns" tests="1" failures="0" errors="1">
    <testcase classname="campaigns" name="complete"><error message="the night was not compared; see latest/run.log"/></testcase>
  </testsuite>
</testsuites>
EOF
}

launch_with_sbatch() {
  # Under scrontab or in a job, these describe the outer job, and the inner one would inherit them.
  if [[ -n ${SLURM_JOB_ID:-} ]]; then
    # shellcheck disable=SC2046
    unset $(compgen -e | grep -E '^(SLURM|SLURMD|SRUN|PMI)_' | grep -vE '^SLURM_(CONF|CONF_SERVER|CLUSTERS|JWT)$')
  fi
  # Percent signs in the name of the log are patterns to SLURM. Under --export=NONE, only arguments reach the job.
  exec sbatch --wait --job-name=localsmt-nightly --output="${1//%/%%}/run.log" --open-mode=append \
    ${ranks:+"--ntasks=$ranks"} "${sbatch_options[@]}" "$scripts/campaign.sbatch" "--driver=$batch" \
    ${LOCALSMT_LAUNCHER:+"--launcher=$LOCALSMT_LAUNCHER"} "${run_arguments[@]}" --out "$1"
}

launch_with_mpirun() {
  [[ ${LOCALSMT_LAUNCHER:-} != srun* ]] || unset LOCALSMT_LAUNCHER
  LOCALSMT_BATCH=$batch exec "$scripts/campaign.sh" ${ranks:+"--ranks=$ranks"} "${host_options[@]}" \
    "${run_arguments[@]}" --out "$1"
}

# The diff decides what a failed run amounts to.
run_campaign() {
  local folder=$1 status=0 child
  # sbatch fails even at --version where it is installed but no cluster is set up.
  [[ -n $launcher ]] || if sbatch --version &>/dev/null; then launcher=sbatch; else launcher=mpirun; fi
  say "running into $folder through $launcher"
  "launch_with_$launcher" "$folder" </dev/null >>"$folder/run.log" 2>&1 9>&- &
  child=$!
  trap 'kill -TERM "$child" 2>/dev/null || true' TERM INT HUP
  # A signal ends the wait, and not yet the campaign.
  until wait "$child"; do
    status=$?
    kill -0 "$child" 2>/dev/null || break
  done
  trap - TERM INT HUP
  grep -E 'out of service|going on without' -- "$folder/run.log" >&2 || true
  ((status > 1)) || [[ ! -e $folder/campaign.json ]] || return 0
  say "the campaign ended with status $status; the end of $folder/run.log:"
  tail -n 15 -- "$folder/run.log" >&2
}

# Sets `verdict` to the status of the diff. The first night has only itself to be compared with.
compare_night() {
  local folder=$1 arguments=("$store/baseline" "$1") format
  [[ -L $store/baseline ]] || arguments=(--any-wrong "$folder" "$folder")
  verdict=2
  [[ -e $folder/campaign.json ]] || return 0
  publish "$folder/report.json" "$batch" report "$folder" --format json || return 0
  [[ -e $folder/report.html ]] || publish "$folder/report.html" "$batch" report "$folder" --format html
  for format in text:diff.txt json:diff.json junit:junit.xml; do
    verdict=0
    "$batch" diff "${arguments[@]}" --format "${format%:*}" >"$folder/${format#*:}" || verdict=$?
    if [[ ! -s $folder/${format#*:} ]]; then
      say "no comparison with the baseline; --accept makes this night the baseline"
      verdict=2
      return 0
    fi
  done
  publish "$store/junit.xml" cat -- "$folder/junit.xml"
  cat -- "$folder/diff.txt"
}

run_night() {
  local name
  until name=$(date -u +%Y-%m-%dT%H%M%SZ) && [[ ! -e $store/$name ]]; do sleep 0.2; done
  mkdir -- "$store/$name"
  : >"$store/$name/run.log"
  point latest "$name"
  publish "$store/junit.xml" unfinished_junit
  run_campaign "$store/$name"
  compare_night "$store/$name"
  ((verdict != 0)) || point baseline "$name"
}

accept_latest() {
  local name report
  ((${#run_arguments[@]} == 0)) || say "--accept runs nothing, so the other arguments are ignored"
  name=$(readlink -- "$store/latest") || fail "$store: no night to accept"
  report=$("$batch" diff "$store/$name" "$store/$name" --format json) || [[ $report =~ \"complete\":\ *true ]] ||
    fail "$store/$name: an incomplete night cannot be the baseline"
  point baseline "$name"
  say "$name is the baseline now"
  verdict=0
}

parse_arguments "$@"
scripts=$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")
batch=$(command -v -- "${LOCALSMT_BATCH:-localsmt-batch}") ||
  fail "${LOCALSMT_BATCH:-localsmt-batch}: not found; put localsmt-batch on PATH, or set LOCALSMT_BATCH"
batch=$(realpath -s -- "$batch")
! $accept || [[ -d $store ]] || fail "$store: no night to accept"
{ mkdir -p -- "$store" && [[ -w $store ]]; } || fail "$store: cannot write there"
store=$(realpath -- "$store")
lock_store

if $accept; then accept_latest; else run_night; fi
publish "$store/index.html" "$batch" trend "$store"
exit "$verdict"
