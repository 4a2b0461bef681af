# shellcheck shell=bash
# For tests in shell. A case is a function, which fails at its first failing command.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export HOME=$scratch

run_cases() {
  local number=0 name
  echo "1..$#"
  for name; do
    number=$((number + 1))
    (
      set -eu -o pipefail
      trap 'echo "failed: $BASH_COMMAND" >&2' ERR
      set -E
      "$name"
    ) >&2
    # Tested apart, because `if` would switch off -e inside.
    # shellcheck disable=SC2181
    if (($? == 0)); then echo "ok $number $name"; else echo "not ok $number $name"; fi
  done
}
