#!/bin/sh
# Checks this evidence again with sha256sum and probant-check alone. Run it from anywhere.
# PROBANT_CHECK names the checker, if it is not on PATH.
evidence=$(dirname -- "$0")
checker=${PROBANT_CHECK:-probant-check}
inputs='' checked=0 faults=0

fault() { printf '%s: %s\n' "$1" "$2" && faults=$((faults + 1)); }
# digest FILE SHA256
digest() { [ "$(sha256sum <"$1")" = "$2  -" ] || fault "$1" 'is not the file that the gate read'; }
# check INPUT CERTIFICATE [--expect=ANSWER]
check() {
  checked=$((checked + 1))
  reply=$("$checker" ${3:+"$3"} -- "$1" "$evidence/$2" 2>&1) || fault "$1" "$reply"
}
# check_part INPUT CERTIFICATE COUNT: only so many queries of this problem have an answer.
check_part() {
  checked=$((checked + 1))
  reply=$("$checker" -- "$1" "$evidence/$2" 2>&1)
  [ "$(printf '%s\n' "$reply" | grep -c '^verified ')" -eq "$3" ] || fault "$1" "$reply"
}
# identify SHA256: says which checker runs. The digest is that of the one that the gate ran.
identify() {
  program=$(command -v -- "$checker") || { echo "there is no checker: $checker" && exit 1; }
  printf 'checker: %s\n' "$program"
  "$checker" --version
  sum=$(sha256sum <"$program")
  [ "$sum" = "$1  -" ] && which='the program that the gate ran' || which='another program than the gate ran'
  echo "program sha256 ${sum%% *}, $which"
}

if [ -z "$PROBANT_CHECK" ] && ! command -v probant-check >/dev/null; then
  checker="$evidence"/kept-checker/probant-check
  digest "$checker" 5106e7ad3f4b184163b02024af03f2d2e27993b30b8f8f192242c4d43761847f && [ "$faults" -eq 0 ] || exit 1
  [ -x "$checker" ] || chmod u+x -- "$checker"
fi
identify 5106e7ad3f4b184163b02024af03f2d2e27993b30b8f8f192242c4d43761847f
digest "$evidence"/kept-inputs/goals/broken.smt2 ad0511432c2270b28742604b587b6c5f5bdede0ba037ca9baa2b15b4540b4d50
check_part "$evidence"/kept-inputs/goals/broken.smt2 certificates/broken.smt2-ad0511432c2270b2.partial.cert 1
printf '%s: a known failure: %s\n' goals/broken.smt2 'an error'
digest "$evidence"/kept-inputs/goals/socrates.p 32640b48990e35af188e3111fb382680117d35cd5e965f8fd146fca1e30c1a8e
digest "$evidence"/kept-inputs/goals/mortal.ax c084499cd8b842b067dac4a1782325ddc47984f9dd8266fc42c6e71835ce1dbb
digest "$evidence"/certificates/socrates.p-cf56d69608a4f9a1.smt2 9ab0fb9078c9b433b2d6d5d7bac5d20d5eb5c4f1828a215a4321f01811a005e6
check "$evidence"/certificates/socrates.p-cf56d69608a4f9a1.smt2 certificates/socrates.p-cf56d69608a4f9a1.cert --expect=unsat
digest "$evidence"/certificates/socrates.p-7fc79cfe529e9cc9.hypotheses.smt2 7fc79cfe529e9cc9e1f375e8deb55966fca3f97731efa91b607c05ebcdcd5c63
check "$evidence"/certificates/socrates.p-7fc79cfe529e9cc9.hypotheses.smt2 certificates/socrates.p-7fc79cfe529e9cc9.hypotheses.cert --expect=sat
digest "$evidence"/kept-inputs/goals/three.smt2 21084bbddce26ede3540db13e3e359918f944212c210a6c28b1ca6a888f7a49d
check "$evidence"/kept-inputs/goals/three.smt2 certificates/three.smt2-21084bbddce26ede.cert
digest "$evidence"/certificates/three.smt2-f38e142565837f68.hypotheses.smt2 f38e142565837f68ec2c98d3420891376b59b19145ee47791dc4ecd5394138da
check "$evidence"/certificates/three.smt2-f38e142565837f68.hypotheses.smt2 certificates/three.smt2-f38e142565837f68.hypotheses.cert --expect=sat
digest "$evidence"/certificates/three.smt2-a9e1cc5a318a22a4.hypotheses.smt2 a9e1cc5a318a22a488d7325dee6dee57afc93bb088958a1e562b27a6f253026a
check "$evidence"/certificates/three.smt2-a9e1cc5a318a22a4.hypotheses.smt2 certificates/three.smt2-a9e1cc5a318a22a4.hypotheses.cert --expect=unsat
printf '%s: a known failure: %s\n' goals/three.smt2 'one is false, and one vacuous'

echo "certificates checked: $checked, faults: $faults"
[ "$checked" -gt 0 ] && [ "$faults" -eq 0 ]
