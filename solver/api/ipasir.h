/* IPASIR, the incremental SAT interface of the SAT Competition (Balyo, Biere, Iser and Sinz).
 *
 * A literal is a non-zero int32_t other than INT32_MIN, as in DIMACS. Solvers are independent of one another, and each
 * may be used by one thread at a time. There is no input file for probant-check to read, so these answers are not
 * certified. After a bad literal, or when memory runs out, ipasir_solve returns 0 from then on. */
#ifndef PROBANT_IPASIR_H
#define PROBANT_IPASIR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The solver's name and version. */
const char* ipasir_signature(void);

/* A new solver, or NULL if there is no memory for it. */
void* ipasir_init(void);
void ipasir_release(void* solver);

/* Adds a literal to the clause being built; 0 ends the clause, which then stays for good. */
void ipasir_add(void* solver, int32_t lit_or_zero);
/* Assumes the literal for the next ipasir_solve only. */
void ipasir_assume(void* solver, int32_t lit);
/* Returns 10 if satisfiable, 20 if not, and 0 if interrupted or if the last clause lacks its 0. */
int ipasir_solve(void* solver);

/* After 10, and until the next clause or assumption: lit if it is true, -lit if it is false. At other times 0. */
int32_t ipasir_val(void* solver, int32_t lit);
/* After 20, and until the next clause or assumption: 1 if the refutation used this assumption. Otherwise 0. */
int ipasir_failed(void* solver, int32_t lit);

/* terminate(data) is called now and then during a search, which stops if it returns non-zero. NULL removes it. */
void ipasir_set_terminate(void* solver, void* data, int (*terminate)(void* data));
/* learn(data, clause) gets each learned clause of at most max_length literals, ended by 0. NULL removes it. */
void ipasir_set_learn(void* solver, void* data, int max_length, void (*learn)(void* data, int32_t* clause));

#ifdef __cplusplus
}
#endif

#endif
