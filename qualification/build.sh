#!/bin/sh
# Compiles the kit's checker as ./probant-check. It lies in the kit's folder. CXX and CXXFLAGS are passed on.
set -e
cd "$(dirname -- "$0")"
export LC_ALL=C
digest=$(find checker -name '*.?pp' | sort | xargs sha256sum | sha256sum | cut -c1-64)
# shellcheck disable=SC2046,SC2086 # they are lists of words
${CXX:-c++} -std=c++20 ${CXXFLAGS:--O2} -I. "-DPROBANT_CHECK_IDENTITY=\"version $(cat VERSION)\\nsource sha256 $digest\"" \
  $(find checker -name '*.cpp' | sort) -lgmpxx -lgmp -o probant-check
