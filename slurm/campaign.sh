#!/usr/bin/env bash
# Runs a campaign through mpirun, without SLURM, and goes on when hosts are lost.
#   campaign.sh [--ranks=N] [--hosts=A:4,B:4 | --hostfile=FILE] RUN-ARGUMENTS...
#
# The hosts are by default those of MPI's own host file, or else this one. LOCALSMT_BATCH names the driver, and
# LOCALSMT_LAUNCHER another mpirun. It exits as `localsmt-batch run` does; SIGUSR1, SIGTERM and SIGINT stop it.
# shellcheck disable=SC2034 source=campaign.sbatch
source "$(dirname -- "$(readlink -f -- "$0")")/campaign.sbatch" || exit 2
name=campaign.sh

# Reads the lines of a host file: HOST, HOST:N or HOST slots=N. A host that is named again gets more slots.
read_hosts() {
  local host rest count
  while read -r host rest || [[ -n $host ]]; do
    host=${host#$'\xef\xbb\xbf'} host=${host%$'\r'} rest=${rest%%#*} count=
    [[ -n $host && $host != \#* ]] || continue
    [[ $host =~ ^([[:alnum:]_][[:alnum:]_.@-]*)(:([1-9][0-9]*))?$ ]] || fail "$1: $host is not HOST or HOST:SLOTS"
    host=${BASH_REMATCH[1]} count=${BASH_REMATCH[3]}
    if [[ " $rest" =~ [[:space:]](slots|cpu|count)\ *=\ *([1-9][0-9]*) ]]; then count=${BASH_REMATCH[2]}; fi
    if [[ -z ${slots[$host]+known} ]]; then
      all_hosts+=("$host")
      slots[$host]=$count
    else
      slots[$host]=$((${slots[$host]:-1} + ${count:-1}))
    fi
  done
}

default_hostfile() {
  case $family in
    hydra) echo "${HYDRA_HOST_FILE:-}" ;;
    openmpi)
      local folder
      folder=$(dirname -- "$(command -v "${launcher[0]}")")
      {
        printf '%s\n' "${OMPI_MCA_orte_default_hostfile:-}" "${PRTE_MCA_prte_default_hostfile:-}"
        "$folder/ompi_info" --param orte all --level 9 --parsable | sed -n 's/.*:orte_default_hostfile:value://p'
        echo "$folder/../etc/prte-default-hostfile"
      } 2>/dev/null | grep -m 1 .
      ;;
  esac
}

find_hosts() {
  if [[ -n $host_list ]]; then
    read_hosts --hosts <<<"${host_list//,/$'\n'}"
  elif [[ -n $hostfile ]]; then
    [[ -r $hostfile && ! -d $hostfile ]] || fail "$hostfile: cannot read the host file"
    read_hosts "$hostfile" <"$hostfile"
    ((${#all_hosts[@]})) || fail "$hostfile: names no host"
  elif [[ -z ${SLURM_JOB_ID:-} ]] && ((is_bare)) && hostfile=$(default_hostfile) && [[ -f $hostfile ]]; then
    read_hosts "$hostfile" <"$hostfile"
  fi
  ((${#all_hosts[@]})) || return 0
  [[ $family =~ openmpi|hydra ]] || fail "cannot name hosts to ${launcher[0]}, which is neither Open MPI's nor MPICH's"
  export OMPI_MCA_orte_default_hostfile=/dev/null PRTE_MCA_prte_default_hostfile=/dev/null
  unset HYDRA_HOST_FILE
  # Each host is reached from here, and not through another.
  export OMPI_MCA_plm_rsh_no_tree_spawn=1 PRTE_MCA_plm_ssh_no_tree_spawn=1
  choose_hosts
  ((${#hosts[@]})) || fail "no host answers"
}

on_host() {
  local flag=--host
  [[ $family == openmpi ]] || flag=-hosts
  "${launcher[@]}" "$flag" "$1" -n 1 "${@:2}" &
  child=$!
  for _ in $(seq $((probe_s * 5))); do kill -0 "$child" 2>/dev/null && pause 0.2 || break; done
  end_launcher
}

# Lost hosts take their share of --ranks with them, unless the others have room.
place_ranks() {
  local host left all count=$ranks
  for host in ${hosts[@]+"${hosts[@]}"}; do
    [[ -n ${slots[$host]} ]] || slots[$host]=$(sed -n 's/^cores: 0$/1/p; s/^cores: //p' "$scratch/probe.$host")
  done
  if ((${#hosts[@]})); then
    left=$(count_slots "${hosts[@]}") all=$(count_slots "${all_hosts[@]}")
    if ((ranks > all)); then count=$((ranks * left / all)); elif ((ranks == 0 || ranks > left)); then count=$left; fi
    name_hosts "$count"
  elif ((ranks)); then
    placement=(-n "$ranks")
  elif [[ $family == hydra && -z ${SLURM_JOB_ID:-} ]] && ((is_bare)); then
    placement=(-n "$(env -u OMP_NUM_THREADS nproc)")
  fi
  if [[ $family == openmpi ]]; then
    placement+=(-x PATH -x LOCALSMT_START -x LOCALSMT_EXIT_FILE -x LOCALSMT_PULSE_FILE)
    if ((ranks)); then placement+=(--oversubscribe); fi
  fi
}

# A master that is cut off from the others, and not from the files, would go on with its own host alone.
reaches_rank_0() {
  [[ ${hosts[0]%%.*} != "${HOSTNAME%%.*}" && ${hosts[0]} != localhost ]] || return 0
  all_answer "${hosts[0]}" || all_answer "${hosts[0]}"
}

may_go_on() { :; }

ranks=0 host_list='' hostfile='' all_hosts=()
while (($#)); do
  case $1 in
    --ranks | --hosts | --hostfile) set -- "$1=${2:-}" "${@:3}" && continue ;;
    --ranks=*) ranks=${1#*=} && [[ $ranks =~ ^[1-9][0-9]*$ ]] || fail "--ranks $ranks: not a positive number" ;;
    --hosts=*) host_list=${1#*=} ;;
    --hostfile=*) hostfile=${1#*=} ;;
    -h | --help) exec sed -n '2,6s/^# \?//p' "$0" ;;
    *) break ;;
  esac
  shift
done
read_arguments "$@"
set_launcher "${LOCALSMT_LAUNCHER:-mpirun}"
job=$HOSTNAME-$$ title=starting
make_scratch
find_hosts
supervise 1
exit "$status"
