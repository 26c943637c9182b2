#!/usr/bin/env bash
# Checks SMT-LIB's .tar.zst archives, unpacks them into one folder, and counts the scripts of each logic.
set -euo pipefail

usage="usage: unpack-smtlib.sh [--md5 FILE] FOLDER ARCHIVE...
  --md5 FILE   the published checksums, a line for each archive: CHECKSUM NAME"

fail() {
  printf 'unpack-smtlib.sh: %s\n' "$*" >&2
  exit 2
}

require_zstd() {
  if ! command -v zstd >/dev/null && ((EUID == 0)) && command -v apt-get >/dev/null; then
    apt-get update -qq && apt-get install -qq -y zstd
  fi
  command -v zstd >/dev/null || fail "zstd is not on the PATH: install it, or load its module"
}

# The library's archives may be packed with a long window.
untar() {
  local archive=$1
  shift
  zstd -dcq --long=31 -- "$archive" | tar -f - "$@"
}

check_md5() {
  local archive=$1 checksum name actual
  while read -r checksum name || [[ -n $checksum ]]; do
    name=${name%$'\r'} name=${name#\*} checksum=${checksum#$'\xef\xbb\xbf'}
    [[ ${name##*/} == "${archive##*/}" ]] || continue
    actual=$(md5sum <"$archive")
    checksum=${checksum,,}
    [[ ${actual%% *} == "${checksum#md5:}" ]] || fail "$archive: its MD5 is ${actual%% *}, not $checksum: download it again"
    return
  done <"$checksums"
  fail "$checksums: has no line for ${archive##*/}"
}

checksums=
case ${1:-} in
  -h | --help) echo "$usage" && exit ;;
  --md5)
    checksums=${2:-}
    [[ -r $checksums ]] || fail "--md5 $checksums: cannot be read"
    shift 2
    ;;
esac
(($# >= 2)) || fail "$usage"
folder=$1
shift
require_zstd
members=$(mktemp)
trap 'rm -f "$members"' EXIT

# Every archive is read to its end before any is unpacked, so that a broken download leaves no half a logic.
for archive in "$@"; do
  [[ -f $archive && -r $archive ]] || fail "$archive: cannot be read"
  if [[ -n $checksums ]]; then check_md5 "$archive"; fi
  names=$(untar "$archive" -t) || fail "$archive: is damaged or cut short: download it again"
  grep '\.smt2$' <<<"$names" >>"$members" || fail "$archive: holds no .smt2 file"
done

mkdir -p -- "$folder" || fail "$folder: cannot be made"
for archive in "$@"; do
  untar "$archive" -x --no-same-owner -C "$folder" || fail "$archive: could not be unpacked into $folder"
done

sort -u "$members" | awk -F/ '
  { logic = "other"; for (i = 1; i < NF; ++i) if ($i ~ /^(QF_[A-Z]+|[A-Z]*[LN]I?[IR]A)$/) logic = $i; ++count[logic] }
  END { for (logic in count) printf "%-10s %7d files\n", logic, count[logic] }' | sort
