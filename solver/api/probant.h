/* Probant as a C library: an incremental SMT solver whose answers are verified by `probant-check` in a second process.
 *
 *     probant_solver* solver;
 *     probant_sort real;
 *     probant_term x;
 *     if (probant_new(NULL, &solver) != PROBANT_OK) return;
 *     probant_read_sort(solver, "Real", &real);
 *     if (probant_constant(solver, "x", real, &x) != PROBANT_OK) puts(probant_error(solver));
 *     ...
 *     probant_delete(solver);
 *
 * Each call is that of <probant/probant.hpp> with a like name. It returns a status, and writes its result through its
 * last pointers only if that is PROBANT_OK. A call that fails for misuse changes nothing. No exception leaves a call,
 * and none installs a signal handler, prints, or ends the process.
 *
 * Solvers share nothing, so each may run on its own thread. One solver takes one call at a time, but for
 * `probant_interrupt`. After `fork`, the child may delete the solvers that it inherits, and make its own.
 */
#ifndef PROBANT_H
#define PROBANT_H

/* NOLINTBEGIN(modernize-*): this is C */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct probant_solver probant_solver;

/* Handles belong to the solver that made them, and stay valid as long as it lives. The id 0 is none. Two terms have one
 * id if they were built alike. */
typedef struct {
  uint64_t id;
} probant_sort;
typedef struct {
  uint64_t id;
} probant_function;
typedef struct {
  uint64_t id;
} probant_term;

typedef enum {
  PROBANT_OK = 0,
  PROBANT_MISUSE = 1, /* a wrong sort, name or handle, a null pointer, or a question that has no answer now */
  PROBANT_NO_MEMORY = 2,
  PROBANT_FAILURE = 3 /* of the system, or of Probant itself */
} probant_status;

typedef enum { PROBANT_UNKNOWN = 0, PROBANT_SAT = 10, PROBANT_UNSAT = 20 } probant_answer;
typedef enum { PROBANT_ANY_CORE = 0, PROBANT_MINIMAL_CORE = 1, PROBANT_SMALLEST_CORE = 2 } probant_cores;

/* Start from PROBANT_CONFIG_INIT. Later versions only append fields, and know from `size` which ones a caller has. */
typedef struct {
  size_t size;
  const char* checker; /* its path; null for the one that came with the library */
  int unchecked;       /* if not 0, no process is started and no answer is verified */
  int record;          /* if not 0, keeps what `probant_script` and `probant_certificate` give */
  int cores;           /* a probant_cores */
  uint32_t seed;
} probant_config;
#define PROBANT_CONFIG_INIT \
  { sizeof(probant_config), NULL, 0, 0, PROBANT_ANY_CORE, 0 }

/* Such as "0.1.0". */
const char* probant_version(void);
/* `config` may be null. */
probant_status probant_new(const probant_config* config, probant_solver** solver);
/* Also ends its checker. Null is ignored. */
void probant_delete(probant_solver* solver);
/* Why the last call on the solver failed; empty if it did not. It is valid until the next call on the solver. */
const char* probant_error(const probant_solver* solver);

/* Sorts. */

/* As SMT-LIB writes it: "Int", "(_ BitVec 8)", "(Array Int Float32)". */
probant_status probant_read_sort(probant_solver* solver, const char* text, probant_sort* sort);
probant_status probant_bitvector_sort(probant_solver* solver, uint32_t width, probant_sort* sort);
probant_status probant_float_sort(probant_solver* solver, uint32_t exponent_bits, uint32_t precision,
                                  probant_sort* sort);
probant_status probant_array_sort(probant_solver* solver, probant_sort index, probant_sort element, probant_sort* sort);
probant_status probant_declare_sort(probant_solver* solver, const char* name, probant_sort* sort);
/* A `declare-datatype` or `declare-datatypes` command. */
probant_status probant_declare_datatypes(probant_solver* solver, const char* command);
probant_status probant_sort_of(probant_solver* solver, probant_term term, probant_sort* sort);

/* Terms. An array may be null if its count is 0. */

probant_status probant_constant(probant_solver* solver, const char* name, probant_sort sort, probant_term* term);
probant_status probant_declare_function(probant_solver* solver, const char* name, const probant_sort* domain,
                                        size_t count, probant_sort range, probant_function* function);
probant_status probant_boolean(probant_solver* solver, int value, probant_term* term);
probant_status probant_integer(probant_solver* solver, int64_t value, probant_term* term);
probant_status probant_real(probant_solver* solver, int64_t numerator, int64_t denominator, probant_term* term);
probant_status probant_bitvector(probant_solver* solver, uint64_t value, uint32_t width, probant_term* term);
probant_status probant_floating(probant_solver* solver, double value, uint32_t exponent_bits, uint32_t precision,
                                probant_term* term);
/* The characters of so many bytes of UTF-8, which may be zeros and have no escapes. */
probant_status probant_string(probant_solver* solver, const char* bytes, size_t size, probant_term* term);
probant_status probant_const_array(probant_solver* solver, probant_sort array, probant_term element,
                                   probant_term* term);
/* A term without declared symbols, as SMT-LIB writes it. */
probant_status probant_literal(probant_solver* solver, const char* text, probant_term* term);
/* An operator as SMT-LIB spells it: "and", "<=", "(_ extract 7 0)". */
probant_status probant_apply(probant_solver* solver, const char* op, const probant_term* arguments, size_t count,
                             probant_term* term);
probant_status probant_call(probant_solver* solver, probant_function function, const probant_term* arguments,
                            size_t count, probant_term* term);
/* Binds constants within `body`. The terms of all patterns stand in one array, and `pattern_sizes` says how many each
 * has. */
probant_status probant_forall(probant_solver* solver, const probant_term* constants, size_t count, probant_term body,
                              const probant_term* patterns, const size_t* pattern_sizes, size_t pattern_count,
                              probant_term* term);
probant_status probant_exists(probant_solver* solver, const probant_term* constants, size_t count, probant_term body,
                              probant_term* term);

/* Assertions and queries. */

probant_status probant_add(probant_solver* solver, probant_term formula);
/* An assertion that a core may have or leave out. */
probant_status probant_track(probant_solver* solver, probant_term formula);
probant_status probant_push(probant_solver* solver);
probant_status probant_pop(probant_solver* solver, uint64_t levels);
/* Of each later query. 0 is no limit. The megabytes are those of the whole process. */
probant_status probant_set_limits(probant_solver* solver, double seconds, uint64_t megabytes, uint64_t steps);
/* Unless the solver is `unchecked`, PROBANT_SAT and PROBANT_UNSAT are verified. */
probant_status probant_check(probant_solver* solver, const probant_term* assumptions, size_t count,
                             probant_answer* answer);
/* Why the last answer was PROBANT_UNKNOWN, or empty. It is valid until the next `probant_check`. */
const char* probant_reason_unknown(const probant_solver* solver);
/* Ends a running `probant_check`, from any thread or a signal handler. Returns whether one was running. */
int probant_interrupt(probant_solver* solver);

/* Results. A text or an array belongs to the solver, and is valid until the next call that gives one. */

/* As SMT-LIB writes it. */
probant_status probant_value(probant_solver* solver, probant_term term, const char** text);
probant_status probant_bool_value(probant_solver* solver, probant_term term, int* value);
probant_status probant_int_value(probant_solver* solver, probant_term term, int64_t* value);
probant_status probant_bitvector_value(probant_solver* solver, probant_term term, uint64_t* value);
probant_status probant_double_value(probant_solver* solver, probant_term term, double* value);
/* As UTF-8, with a zero after its `size` bytes. */
probant_status probant_string_value(probant_solver* solver, probant_term term, const char** bytes, size_t* size);
/* The tracked assertions of the core, and then its assumptions. `minimal` may be null. */
probant_status probant_core(probant_solver* solver, const probant_term** members, size_t* count, int* minimal);
/* With `record`. `probant-check` takes the two as its input and its certificate. */
probant_status probant_script(probant_solver* solver, const char** text);
probant_status probant_certificate(probant_solver* solver, int as_text, const char** bytes, size_t* size);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */

#endif
