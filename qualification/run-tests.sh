#!/bin/sh
# Runs the cases of the kit on a checker, and prints a report. Usage: sh run-tests.sh CHECKER
# It lies in the kit's folder, beside cases.txt, each line of which is a requirement and its cases.
kit=$(cd "$(dirname -- "$0")" && pwd)
checker=$(command -v -- "${1:-probant-check}") || { echo "usage: sh run-tests.sh CHECKER" >&2 && exit 2; }
case $checker in /*) ;; *) checker=$PWD/$checker ;; esac
export LC_ALL=C

# In the case's folder. Leaves what the checker printed in `printed`.
passes() {
  set --
  while IFS= read -r flag; do set -- "$@" "$flag"; done <flags
  printed=$("$checker" "$@" input certificate 2>/dev/null </dev/null)
  [ "$?" -eq "$(cat code)" ] || return 1
  [ ! -e output ] || [ "$printed" = "$(cat output)" ] || return 1
  [ ! -e reason ] || case $printed in *"rejected: "*"$(cat reason)"*) ;; *) return 1 ;; esac
}

source_digest=$(cd "$kit" && find checker -name '*.?pp' | sort | xargs sha256sum | sha256sum | cut -c1-64)
echo "Test report for probant-check"
echo
echo "Date:      $(date -u '+%Y-%m-%d %H:%M:%S UTC')"
echo "Machine:   $(uname -srm)"
echo "Program:   $checker"
echo "SHA-256:   $(sha256sum <"$checker" | cut -c1-64)"
"$checker" --version | sed 's/^/Says:      /'
echo "Kit:       source sha256 $source_digest"
echo

faults=0 all=0
if ! "$checker" --version | grep -q "^source sha256 $source_digest\$"; then
  echo "FAILED: the checker was not built from this kit's source"
  faults=$((faults + 1))
fi
while read -r requirement cases; do
  count=0 passed=0
  for name in $cases; do
    count=$((count + 1))
    printed=''
    if cd "$kit/cases/$name" && passes; then
      passed=$((passed + 1))
    else
      printf 'FAILED: case %s, which printed: %s\n' "$name" "$printed"
    fi
  done
  all=$((all + count))
  if [ "$count" -gt 0 ] && [ "$passed" -eq "$count" ]; then result=passed; else result=FAILED faults=$((faults + 1)); fi
  printf '%-6s %s, %d of %d cases\n' "$requirement" "$result" "$passed" "$count"
done <"$kit/cases.txt"

echo
if [ "$faults" -eq 0 ] && [ "$all" -gt 0 ]; then
  echo "Result: all $all cases passed"
else
  echo "Result: FAILED"
  exit 1
fi
