/* Does the midpoint of two bytes lie between them? Two ways to compute it are asked. */
#include <inttypes.h>
#include <probant/probant.h>
#include <stdio.h>
#include <stdlib.h>

static probant_solver* solver;

static void must(probant_status status) {
  if (status == PROBANT_OK) return;
  fprintf(stderr, "%s\n", probant_error(solver));
  exit(1);
}

static probant_term apply(const char* op, probant_term left, probant_term right) {
  const probant_term arguments[] = {left, right};
  probant_term result;
  must(probant_apply(solver, op, arguments, 2, &result));
  return result;
}

static void examine(const char* name, probant_term low, probant_term middle, probant_term high) {
  const probant_term outside = apply("or", apply("bvult", middle, low), apply("bvugt", middle, high));
  probant_answer answer;
  must(probant_check(solver, &outside, 1, &answer));
  if (answer == PROBANT_UNSAT) {
    printf("%s is right\n", name);
  } else if (answer == PROBANT_SAT) {
    uint64_t from, to;
    must(probant_bitvector_value(solver, low, &from));
    must(probant_bitvector_value(solver, high, &to));
    printf("%s is wrong for %" PRIu64 " and %" PRIu64 "\n", name, from, to);
  } else {
    printf("%s: %s\n", name, probant_reason_unknown(solver));
  }
}

int main(void) {
  probant_sort byte;
  probant_term low, high, two;
  must(probant_new(NULL, &solver));
  must(probant_bitvector_sort(solver, 8, &byte));
  must(probant_constant(solver, "low", byte, &low));
  must(probant_constant(solver, "high", byte, &high));
  must(probant_bitvector(solver, 2, 8, &two));
  must(probant_add(solver, apply("bvule", low, high)));
  examine("(low + high) / 2", low, apply("bvudiv", apply("bvadd", low, high), two), high);
  examine("low + (high - low) / 2", low, apply("bvadd", low, apply("bvudiv", apply("bvsub", high, low), two)), high);
  probant_delete(solver);
  return 0;
}
