# shellcheck shell=bash disable=SC2154
# Uses an installed copy as its user would, with nothing but that copy on the PATH beside the system's programs. For
# scripts/dev/check-install, which sets `root` and `work`.

# expect_failure TEXT COMMAND...
expect_failure() {
  local text=$1 output
  shift
  if output=$("$@" 2>&1); then fail "this should have failed: $*"; fi
  [[ $(tr -s ' \n' ' ' <<<"$output") == *"$text"* ]] || fail "expected '$text' in: $output"
}

# enter_session PREFIX: moves to a new folder with five instances, four of them compressed. Call it in a subshell.
enter_session() {
  export PATH=$1/bin:/usr/bin:/bin:/usr/sbin
  unset LOCALSMT_BATCH
  cd "$(mktemp -d -p "$work")" || exit
  mkdir -p QF_NIA/factors
  local packer
  for packer in gzip bzip2 xz "zstd -q --rm" true; do
    echo "(declare-const x Int) (declare-const y Int) (assert (and (= (* x y) 91) (< 1 x y))) (check-sat)" \
      >"QF_NIA/factors/${packer%% *}.smt2"
    $packer "QF_NIA/factors/${packer%% *}.smt2"
  done
}

# expect_solved RESULTS.CSV
expect_solved() {
  [[ $(grep -c ',sat,valid,' "$1") == 5 ]] || fail "not all five instances are solved: $(cat "$1")"
}

# use_solver PREFIX
use_solver() (
  enter_session "$1"
  localsmt --version
  [[ $(localsmt --cutoff 60 QF_NIA/factors/xz.smt2.xz) == sat ]] || fail "the solver in $1 found no model"
  [[ $(localsmt-z3 -in -T:60 <QF_NIA/factors/true.smt2) == sat ]] || fail "localsmt-z3 in $1 found no model"
)

# use_campaign PREFIX LAUNCHER
use_campaign() (
  enter_session "$1"
  localsmt-batch --version
  "$2" -n 2 localsmt-batch run QF_NIA --cutoff 60 --out campaign >/dev/null
  expect_solved campaign/results.csv
  [[ $(localsmt-batch report campaign --format html) == *factors* ]] || fail "the report lacks the family"
  LOCALSMT_LAUNCHER=$2 "$1/share/localsmt/slurm/nightly.sh" --store nights --launcher mpirun --ranks 2 QF_NIA \
    --cutoff 60 >/dev/null
  expect_solved nights/baseline/results.csv
)

# use_slurm PREFIX
use_slurm() (
  enter_session "$1"
  # shellcheck disable=SC2016
  "$root/tests/system/slurm/with-slurm" timeout 300 bash -ec '
    sbatch --wait -n 2 -t 10 "$0/campaign.sbatch" QF_NIA --cutoff 60 --out campaign
    "$0/nightly.sh" --store nights --ranks 2 --launcher sbatch QF_NIA --cutoff 60 >/dev/null
  ' "$1/share/localsmt/slurm" || fail "the SLURM scripts in $1 failed: $(cat slurm-*.out)"
  expect_solved campaign/results.csv
  expect_solved "$(find nights -name results.csv)"
)

# use_library PREFIX
use_library() {
  local folder
  folder=$(mktemp -d -p "$work")
  root=$root/docs/example LOCALSMT_WERROR='' configure "$folder" -DCMAKE_PREFIX_PATH="$1"
  grep -q "^LocalSMT_DIR:PATH=$1/" "$folder/CMakeCache.txt" || fail "the example found another copy than that in $1"
  compile "$folder"
  "$folder/example"
}

# use_manual PREFIX: its links lead somewhere, and the code of library.md runs.
use_manual() {
  local manual=$1/share/doc/localsmt folder
  python3 -B "$root/tests/system/manual/links.py" "$manual" || fail "the manual in $1 has broken links"
  folder=$(mktemp -d -p "$work")
  cp "$manual/docs/example/CMakeLists.txt" "$folder"
  {
    printf '#include <%s>\n' iostream localsmt/localsmt.h
    echo 'int main() {'
    awk '/^```/ { code = $0 == "```cpp"; print code ? "{" : was ? "}" : ""; was = code; next } code' \
      "$manual/docs/library.md"
    echo '}'
  } >"$folder/example.cpp"
  root=$folder LOCALSMT_WERROR='' configure "$folder/build" -DCMAKE_PREFIX_PATH="$1"
  compile "$folder/build"
  [[ $("$folder/build/example" | tr '\n' ' ') =~ ^-?7\ .*best:\ 44\ $ ]] || fail "the code of library.md prints otherwise"
}
