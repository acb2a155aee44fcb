// henselbox: the verified factors of a text or of a black box. Generated from host/capi/src.
//
// Strings are UTF-8, and end in a zero. A handle must come from this library, and not have been freed.
// A null handle or string is an error, never a crash. Nothing unwinds, and no callback may throw.

#ifndef HENSELBOX_H
#define HENSELBOX_H

#include <stddef.h>
#include <stdint.h>

// The value that means "cannot evaluate here", as at a pole.
#define HENSELBOX_DECLINED 18446744073709551615ull

// How a call has ended. The numbers are the exit statuses of the command.
typedef enum {
  // A verified answer, or a call that has done what it was asked.
  HENSELBOX_OK = 0,
  // Bad input, a bad option, or a bad argument.
  HENSELBOX_BAD_INPUT = 2,
  // The box has misbehaved, or a limit was hit.
  HENSELBOX_FAILED = 3,
  // No answer passed verification, after every retry.
  HENSELBOX_UNVERIFIED = 4,
  // The job was cancelled.
  HENSELBOX_CANCELLED = 130,
} henselbox_status;

// For each output, a unit times some powers of irreducible factors. Its strings live as long as it does.
typedef struct henselbox_answer henselbox_answer;

// The options of some runs, and the error of the last call.
typedef struct henselbox_job henselbox_job;

// Is shown one term: its coefficient in decimal digits, and an exponent for each variable. Neither outlives the call.
typedef void (*henselbox_visit)(void *context, const char *coefficient, const uint32_t *exponents);

// Evaluates a box at `count` points, modulo an odd `prime` below 2^63. Each point has a coordinate for each variable,
// and gets a value for each output. All are below the prime. Any result but 0 ends the job.
typedef int (*henselbox_evaluate)(void *context, uint64_t prime, const uint64_t *points, size_t count, uint64_t *values);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// It may be null.
void henselbox_answer_free(henselbox_answer *_answer);

// How many outputs it has.
size_t henselbox_answer_outputs(const henselbox_answer *answer);

// How many probes it has taken.
uint64_t henselbox_answer_probes(const henselbox_answer *answer);

// How many variables it has. Any algebraic numbers are the last.
size_t henselbox_answer_variables(const henselbox_answer *answer);

// The name of one, such as `x` or `sqrt(2)`.
const char *henselbox_answer_variable(const henselbox_answer *answer, size_t variable);

// An output's unit, as `n` or `n/d`. Over a number field, the rest of it is the first factor.
const char *henselbox_answer_unit(const henselbox_answer *answer, size_t output);

// How many factors an output has. Those of its denominator are the last.
size_t henselbox_answer_factors(const henselbox_answer *answer, size_t output);

// That of one factor. It is negative in a denominator.
int64_t henselbox_answer_multiplicity(const henselbox_answer *answer, size_t output, size_t factor);

// Shows each term of one factor to `visit`, in descending order.
//
// # Safety
// `visit` may be called with `context`.
henselbox_status henselbox_answer_terms(const henselbox_answer *answer,
                                        size_t output,
                                        size_t factor,
                                        henselbox_visit visit,
                                        void *context);

// The same for the minimal polynomial of a variable that is an algebraic number, with its exponent in the first place.
// With the option absolute, a factor that has an `r` stands for the product over all its roots.
//
// # Safety
// `visit` may be called with `context`.
henselbox_status henselbox_answer_minimal_polynomial(const henselbox_answer *answer,
                                                     size_t variable,
                                                     henselbox_visit visit,
                                                     void *context);

// A job with the default options. Free it with `henselbox_job_free`.
henselbox_job *henselbox_job_new(void);

// It must not be running.
void henselbox_job_free(henselbox_job *_job);

// Ends its present run soon, and all later ones. This alone may be called from another thread, or from a callback.
void henselbox_job_cancel(const henselbox_job *job);

// Why its last call has failed, or an empty string. That lives until its next call.
const char *henselbox_job_error(const henselbox_job *job);

// Sets an option of the command, named without its dashes: seed, threads, max-degree, max-memory, order, method,
// checkpoint, extension, vars, from and define; or to "true" or "false": each, absolute, opaque, primitive-only, atoms.
//
// # Safety
// The name and the value are strings.
henselbox_status henselbox_job_set(const henselbox_job *job, const char *name, const char *value);

// Factors an expression or the determinant of a matrix; or with the option each, every entry of a list.
// Free the answer with `henselbox_answer_free`. After an error it is null.
//
// # Safety
// The text is a string.
henselbox_status henselbox_factor_text(const henselbox_job *job, const char *text, henselbox_answer **answer);

// The same for a box with so many outputs, in variables that commas separate. `evaluate` is called on a thread of the
// library's, and on several at once only if the option threads is set above 1.
//
// # Safety
// The variables are a string, and `evaluate` may be called with `context` until this returns.
henselbox_status henselbox_factor_box(const henselbox_job *job,
                                      const char *variables,
                                      size_t outputs,
                                      henselbox_evaluate evaluate,
                                      void *context,
                                      henselbox_answer **answer);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* HENSELBOX_H */
