// Corelax: an incremental solver for Weighted Boolean Optimization. MIT licence.
// Generated from src/capi by `make header`.
//
// Rules for every function:
// - Literals are numbered as in DIMACS: 3 is variable 3 and -3 is its negation. Variables need no declaration.
// - An array is a pointer and a length. The pointer may be null if the length is 0. Nothing passed in is kept, but for
//   callbacks and their data.
// - A call that can fail returns a corelax_error, and corelax_error_message tells why. A failed call changes neither
//   the solver nor its out-parameters.
// - One thread at a time uses a solver; only corelax_interrupt and corelax_clear_interrupt may come from any.
// - Callbacks run on the thread that called corelax_solve and must return: no longjmp, no exception. Inside one, a call
//   on the same solver is CORELAX_ERROR_BUSY unless its description allows it.
// - Later releases only add: functions, error codes, events, options, techniques and statistics.

#ifndef CORELAX_H
#define CORELAX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The first number of the release that this header belongs to.
#define CORELAX_VERSION_MAJOR 0

// The second.
#define CORELAX_VERSION_MINOR 1

// The third.
#define CORELAX_VERSION_PATCH 0

// The size of a buffer that holds any `corelax_int128` in decimal, with its sign and the closing zero byte.
#define CORELAX_INT128_TEXT_SIZE 41

// A solver. Solvers share nothing; each may move between threads but is used by one at a time.
typedef struct corelax_solver corelax_solver;

// What every fallible call returns: `CORELAX_OK` or a `CORELAX_ERROR_` code. Later releases may add codes.
typedef int32_t corelax_error;

// How a sum compares with its bound: `CORELAX_AT_LEAST`, `CORELAX_AT_MOST`, `CORELAX_EQUAL` or `CORELAX_NOT_EQUAL`.
typedef int32_t corelax_relation;

// A cardinality, linear or range constraint, which may depend on a literal. Leave what you do not need zero.
typedef struct corelax_constraint {
  // The literals of the sum.
  const int32_t *literals;
  // Their number.
  size_t count;
  // One for each literal, or null to count the true literals.
  const int64_t *coefficients;
  // How the sum compares with the bound.
  corelax_relation relation;
  // The bound, and for `CORELAX_BETWEEN` the lower one.
  int64_t bound;
  // For `CORELAX_BETWEEN`.
  int64_t upper_bound;
  // Unless 0, a literal that must be true if the comparison holds and false if it does not.
  int32_t equivalent_to;
  // Unless 0, a literal that must be true for any of this to be required.
  int32_t enforced_by;
} corelax_constraint;

// An exact cost: `high` * 2^64 + `low`.
typedef struct corelax_int128 {
  // The lower 64 bits.
  uint64_t low;
  // The upper 64 bits, with the sign.
  int64_t high;
} corelax_int128;

// How a solve ended: one of the four `CORELAX_STATUS_` values.
typedef int32_t corelax_status;

// Why a solve or a question was stopped: a `CORELAX_STOP_` value. Later releases may add some.
typedef int32_t corelax_stop;

// What has improved: a `CORELAX_EVENT_` value. Ignore those that you do not know; later releases may add some.
typedef int32_t corelax_event;

// Hears of progress. `corelax_value`, `corelax_values`, `corelax_model`, `corelax_max_variable`, `corelax_cost`,
// `corelax_lower_bound` and their 128-bit forms work here, and tell the best model and bound so far.
typedef void (*corelax_progress_callback)(void *data, struct corelax_solver *solver, corelax_event event);

// Returns nonzero to end the solve with its best model.
typedef int (*corelax_terminate_callback)(void *data);

// Gets one line of the search log, in UTF-8 and without a line break. The line is valid until the callback returns.
typedef void (*corelax_log_callback)(void *data, const char *line);

// A set of `CORELAX_TECHNIQUE_` flags. All techniques start enabled, and none changes the optimum.
typedef uint64_t corelax_techniques;

// A file format: a `CORELAX_FORMAT_` value.
typedef int32_t corelax_format;

// A set of `CORELAX_LOAD_` flags.
typedef uint32_t corelax_load_flags;

// What a file added to a solver. The solver owns the array and the strings, which are valid until the next load.
typedef struct corelax_file_info {
  // The format that the content was in.
  corelax_format format;
  // False for a file that only asks whether there is a model.
  bool has_costs;
  // Whether the file maximises. The solver's costs are then negated.
  bool maximizes;
  // The power of ten by which decimal weights and objective coefficients were multiplied. It is 1 for whole ones.
  struct corelax_int128 scale;
  // The constant that was added to the objective. The solver's costs include it.
  struct corelax_int128 offset;
  // The id of the file's first soft constraint, or 0. The others follow it, in the file's order.
  uint64_t first_soft;
  // Their number.
  size_t soft_count;
  // Those whose weight is negative in the file, in ascending order. The solver has the negation of each, with a
  // positive weight, and the offset makes up the difference.
  const uint64_t *negated_softs;
  // Their number.
  size_t negated_soft_count;
  // The number of variables of an LP or MPS file.
  size_t column_count;
  // The number of solves that an iCNF file asks for.
  size_t solve_count;
  // What is legal in the file but looks like a mistake. Each ends with a line break.
  const char *warnings;
  // What is worth knowing about how the file was read. Each ends with a line break.
  const char *notes;
} corelax_file_info;

// Which way a goal is optimised: `CORELAX_MINIMIZE` or `CORELAX_MAXIMIZE`.
typedef int32_t corelax_sense;

// Things that cannot all hold, given the hard constraints that have no id. Each array is in ascending order. The
// solver owns them, and they are valid until the next explanation.
typedef struct corelax_conflict {
  // Literals, each of which would have to be true.
  const int32_t *literals;
  // Their number.
  size_t literal_count;
  // The ids of soft constraints.
  const uint64_t *softs;
  // Their number.
  size_t soft_count;
  // The ids of removable constraints.
  const uint64_t *hards;
  // Their number.
  size_t hard_count;
} corelax_conflict;

// What a proof concludes. It is less than the solve's answer if the call that wrote it was stopped.
typedef struct corelax_certified {
  // `CORELAX_STATUS_OPTIMAL` or `CORELAX_STATUS_UNSATISFIABLE` if the proof settles the problem.
  corelax_status status;
  // What every model costs at least. It is 0 if there is no model.
  struct corelax_int128 lower_bound;
  // The cost of the model that the proof shows, if the status is optimal or feasible, and else 0.
  struct corelax_int128 cost;
} corelax_certified;

// The call succeeded.
#define CORELAX_OK 0

// A required pointer is null.
#define CORELAX_ERROR_NULL 1

// A literal is 0 or `INT32_MIN`.
#define CORELAX_ERROR_LITERAL 2

// No constraint has this id: it was never added, or was removed, or its scope was popped.
#define CORELAX_ERROR_ID 3

// Another argument is out of range: a relation, a format, a flag, an index, a length or a name.
#define CORELAX_ERROR_ARGUMENT 4

// There is no such option, or it does not take this value.
#define CORELAX_ERROR_OPTION 5

// Costs would sum past 127 bits, or a result does not fit the type that was asked for.
#define CORELAX_ERROR_OVERFLOW 6

// The call does not apply now: there is no such result, no scope to pop, or a streamed constraint is unfinished.
#define CORELAX_ERROR_STATE 7

// The call came from inside a callback, where it is not allowed.
#define CORELAX_ERROR_BUSY 8

// A file could not be read or written.
#define CORELAX_ERROR_IO 9

// A file is malformed, cut off, or past one of the readers' limits.
#define CORELAX_ERROR_PARSE 10

// A problem is well formed, but beyond what Corelax or the requested format can express.
#define CORELAX_ERROR_UNSUPPORTED 11

// A bug in Corelax. Unless it came from `corelax_solve`, the solver can only be freed.
#define CORELAX_ERROR_INTERNAL 12

// The call needs more memory than the process may still take.
#define CORELAX_ERROR_MEMORY 13

// The sum is at least the bound.
#define CORELAX_AT_LEAST 1

// The sum is at most the bound.
#define CORELAX_AT_MOST 2

// The sum equals the bound.
#define CORELAX_EQUAL 3

// The sum differs from the bound.
#define CORELAX_NOT_EQUAL 4

// In a `corelax_constraint` only: the sum is at least the bound and at most the upper bound.
#define CORELAX_BETWEEN 5

// The solve was stopped without a model.
#define CORELAX_STATUS_UNKNOWN 0

// The solve was stopped with a model.
#define CORELAX_STATUS_FEASIBLE 10

// No model satisfies the hard constraints, the assumptions and the cost limit.
#define CORELAX_STATUS_UNSATISFIABLE 20

// There is a model, and none is cheaper.
#define CORELAX_STATUS_OPTIMAL 30

// It ran to its end, or it failed.
#define CORELAX_STOP_NONE 0

// `corelax_interrupt`.
#define CORELAX_STOP_INTERRUPT 1

// The terminate callback.
#define CORELAX_STOP_CALLBACK 2

// The option "time-limit".
#define CORELAX_STOP_TIME_LIMIT 3

// The option "conflict-limit".
#define CORELAX_STOP_CONFLICT_LIMIT 4

// The option "memory-limit", or the memory that the process may use.
#define CORELAX_STOP_MEMORY 5

// The option "target".
#define CORELAX_STOP_TARGET 6

// The option "absolute-gap" or "relative-gap".
#define CORELAX_STOP_GAP 7

// There is a cheaper model. The lower bound may have risen too.
#define CORELAX_EVENT_MODEL 1

// The lower bound has risen.
#define CORELAX_EVENT_BOUND 2

// Core-guided search takes heavy weights first.
#define CORELAX_TECHNIQUE_STRATIFICATION 1

// Literals that are too heavy for any better model stay out of relaxations.
#define CORELAX_TECHNIQUE_HARDENING 2

// Cores are trimmed and minimised.
#define CORELAX_TECHNIQUE_CORE_MINIMIZATION 4

// A new core's bound is raised as far as a small budget allows.
#define CORELAX_TECHNIQUE_CORE_EXHAUSTION 8

// Cores are collected before any of them is relaxed.
#define CORELAX_TECHNIQUE_DELAYED_RELAXATION 16

// At-most-one constraints are recovered from binary clauses.
#define CORELAX_TECHNIQUE_AT_MOST_ONE 32

// The native engine may learn pseudo-Boolean constraints.
#define CORELAX_TECHNIQUE_CUTTING_PLANES 64

// The `auto` algorithm may use LP bounds.
#define CORELAX_TECHNIQUE_LP 128

// The `auto` algorithm may use local search and neighbourhood search.
#define CORELAX_TECHNIQUE_LOCAL_SEARCH 256

// The native engine probes, merges equivalent literals and shortens clauses.
#define CORELAX_TECHNIQUE_SIMPLIFICATION 512

// The `auto` algorithm may split a problem into parts, of which those that no change touched keep their optimum.
#define CORELAX_TECHNIQUE_COMPONENTS 1024

// Recent models are priced before any search.
#define CORELAX_TECHNIQUE_MODEL_REUSE 2048

// The `auto` algorithm may compile the constraints into a tree that answers calls with any weights.
#define CORELAX_TECHNIQUE_COMPILATION 4096

// The `auto` algorithm may simplify the problem before any strategy sees it.
#define CORELAX_TECHNIQUE_PRESOLVE 8192

// The `auto` algorithm may repair the last optimum from an edit outwards.
#define CORELAX_TECHNIQUE_REPAIR 16384

// For reading: whichever the content and the name tell.
#define CORELAX_FORMAT_AUTO 0

// Weighted clauses, as in the MaxSAT Evaluations since 2022.
#define CORELAX_FORMAT_WCNF 1

// Hard pseudo-Boolean constraints and a linear objective.
#define CORELAX_FORMAT_OPB 2

// Hard and soft pseudo-Boolean constraints.
#define CORELAX_FORMAT_WBO 3

// DIMACS CNF, for a problem without costs.
#define CORELAX_FORMAT_CNF 4

// For reading: clauses and at-least-k constraints.
#define CORELAX_FORMAT_KNF 5

// For reading: clauses in groups.
#define CORELAX_FORMAT_GCNF 6

// For reading: clauses, and solves under assumptions.
#define CORELAX_FORMAT_ICNF 7

// For reading: an integer program in the LP format of CPLEX.
#define CORELAX_FORMAT_LP 8

// For reading: an integer program in free or fixed MPS.
#define CORELAX_FORMAT_MPS 9

// A file with fewer constraints than its header promises is read with a warning, and not refused as cut off.
#define CORELAX_LOAD_IGNORE_COUNTS 1

// Every clause of a CNF file is soft, with weight 1.
#define CORELAX_LOAD_CNF_AS_MAXSAT 2

// The clauses of an iCNF file are left to `corelax_advance`. Otherwise all are added, and none of its assumptions.
#define CORELAX_LOAD_STEPWISE 4

// The goal's objective plus the weights of its violated soft constraints should be small.
#define CORELAX_MINIMIZE 1

// The goal's objective less the weights of its violated soft constraints should be large.
#define CORELAX_MAXIMIZE 2

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Creates a solver with an empty problem and the default options. Returns null if there is no memory for it.
struct corelax_solver *corelax_new(void);

// Frees a solver and all that it has lent out. Null is allowed. Fails only inside a callback, and then frees nothing.
corelax_error corelax_free(struct corelax_solver *solver);

// Why the solver's last failed call failed, in UTF-8, or "" if none has. Never null, even for a null solver.
// Valid until another call fails.
const char *corelax_error_message(struct corelax_solver *solver);

// The version of the library, such as "0.1.0".
const char *corelax_version(void);

// Adds a hard clause: at least one of the literals is true. The empty clause is false.
corelax_error corelax_add_clause(struct corelax_solver *solver, const int32_t *literals, size_t count);

// Adds many hard clauses, all or none. Each ends with a 0, and `count` includes the zeros.
corelax_error corelax_add_clauses(struct corelax_solver *solver, const int32_t *literals, size_t count);

// Adds a hard linear constraint: the coefficients of the true literals sum to something in `relation` to `bound`.
// Coefficients may have any sign, variables may repeat, and the sum cannot overflow.
corelax_error corelax_add_linear(struct corelax_solver *solver,
                                 const int64_t *coefficients,
                                 const int32_t *literals,
                                 size_t count,
                                 corelax_relation relation,
                                 int64_t bound);

// Adds a soft clause, which costs `weight` when it is violated. Soft constraints get the ids 0, 1, 2, ... in the
// order they are added, and no id is used twice. `id` may be null.
corelax_error corelax_add_soft_clause(struct corelax_solver *solver,
                                      const int32_t *literals,
                                      size_t count,
                                      uint64_t weight,
                                      uint64_t *id);

// Adds many soft clauses, all or none, laid out as for `corelax_add_clauses` and with one weight each. Their ids are
// consecutive from `first_id`, which may be null and is left alone if there are no clauses.
corelax_error corelax_add_soft_clauses(struct corelax_solver *solver,
                                       const int32_t *literals,
                                       size_t count,
                                       const uint64_t *weights,
                                       size_t weight_count,
                                       uint64_t *first_id);

// Adds a soft linear constraint. A model that violates it pays `weight` once, however far off it is, and an equality
// is no exception. `id` may be null.
corelax_error corelax_add_soft_linear(struct corelax_solver *solver,
                                      const int64_t *coefficients,
                                      const int32_t *literals,
                                      size_t count,
                                      corelax_relation relation,
                                      int64_t bound,
                                      uint64_t weight,
                                      uint64_t *id);

// Gets a variable above all that the solver has met. `name` may be null; otherwise `corelax_find_variable` and the
// files that are loaded later find the variable by it. A name that is taken is `CORELAX_ERROR_ARGUMENT`.
corelax_error corelax_new_variable(struct corelax_solver *solver, const char *name, int32_t *variable);

// Adds a hard constraint.
corelax_error corelax_add(struct corelax_solver *solver, const struct corelax_constraint *constraint);

// Adds a soft constraint, which costs `weight` once when it is violated. `id` may be null.
corelax_error corelax_add_soft(struct corelax_solver *solver,
                               const struct corelax_constraint *constraint,
                               uint64_t weight,
                               uint64_t *id);

// Adds a hard constraint that can be removed, and that `corelax_explain` can blame. These get the ids 0, 1, 2, ...,
// apart from those of soft constraints. Each costs every solve as much as an assumption. `name` and `id` may be null.
corelax_error corelax_add_removable(struct corelax_solver *solver,
                                    const struct corelax_constraint *constraint,
                                    const char *name,
                                    uint64_t *id);

// Removes a removable constraint. If it is older than the newest scope, that scope's `corelax_pop` brings it back.
corelax_error corelax_remove(struct corelax_solver *solver, uint64_t id);

// Gets a removable constraint's name, or "" if it has none. Valid until the next call of this function.
corelax_error corelax_constraint_name(struct corelax_solver *solver, uint64_t id, const char **name);

// Appends a literal to the streamed constraint; in a linear one it has coefficient 1. Until a `corelax_end_` call or
// `corelax_stream_discard`, the solver refuses to solve, push, pop, load or write.
corelax_error corelax_stream_literal(struct corelax_solver *solver, int32_t literal);

// Appends a term to the streamed constraint, which must then end as a linear one.
corelax_error corelax_stream_term(struct corelax_solver *solver, int64_t coefficient, int32_t literal);

// Forgets what has been streamed since the last constraint ended.
corelax_error corelax_stream_discard(struct corelax_solver *solver);

// Adds the streamed literals as a hard clause.
corelax_error corelax_end_clause(struct corelax_solver *solver);

// Adds the streamed terms as a hard linear constraint.
corelax_error corelax_end_linear(struct corelax_solver *solver, corelax_relation relation, int64_t bound);

// Adds the streamed literals as a soft clause. `id` may be null.
corelax_error corelax_end_soft_clause(struct corelax_solver *solver, uint64_t weight, uint64_t *id);

// Adds the streamed terms as a soft linear constraint. `id` may be null.
corelax_error corelax_end_soft_linear(struct corelax_solver *solver,
                                      corelax_relation relation,
                                      int64_t bound,
                                      uint64_t weight,
                                      uint64_t *id);

// Replaces a soft constraint's weight. Weight 0 switches the constraint off.
corelax_error corelax_set_weight(struct corelax_solver *solver, uint64_t id, uint64_t weight);

// Gets a soft constraint's weight. One from a file may exceed 64 bits, which is `CORELAX_ERROR_OVERFLOW`.
corelax_error corelax_get_weight(struct corelax_solver *solver, uint64_t id, uint64_t *weight);

// Replaces the whole objective: a model pays `offset` and the coefficient of each true literal, on top of the weights
// of the soft constraints that it violates. The terms of a repeated literal add up.
corelax_error corelax_set_objective(struct corelax_solver *solver,
                                    const int64_t *coefficients,
                                    const int32_t *literals,
                                    size_t count,
                                    int64_t offset);

// Like `corelax_set_objective`, for one that should be large. The solver minimises its negation, so costs, bounds and
// the cost limit are those of the negation, and `corelax_objective_value` has your sign.
corelax_error corelax_maximize(struct corelax_solver *solver,
                               const int64_t *coefficients,
                               const int32_t *literals,
                               size_t count,
                               int64_t offset);

// Replaces one term of the objective: `cost` is paid when the literal is true. Its negation has a term of its own.
corelax_error corelax_set_literal_cost(struct corelax_solver *solver, int32_t literal, int64_t cost);

// Opens a scope.
corelax_error corelax_push(struct corelax_solver *solver);

// Closes the newest scope: its constraints go, and weights and objective are again as at its `corelax_push`.
corelax_error corelax_pop(struct corelax_solver *solver);

// Gets the number of open scopes.
corelax_error corelax_scope_depth(struct corelax_solver *solver, size_t *depth);

// Requires the literal to be true in the next solve.
corelax_error corelax_assume(struct corelax_solver *solver, int32_t literal);

// Requires a soft constraint to hold in the next solve, whatever its weight.
corelax_error corelax_assume_soft(struct corelax_solver *solver, uint64_t id);

// Suggests that the first model of the next solve make the literal true. A wrong hint only costs time.
corelax_error corelax_hint(struct corelax_solver *solver, int32_t literal);

// From now on only models that cost strictly less than `limit` count, as with the top of a WBO file.
corelax_error corelax_set_cost_limit(struct corelax_solver *solver, int64_t limit);

// Like `corelax_set_cost_limit`, for any cost.
corelax_error corelax_set_cost_limit128(struct corelax_solver *solver, struct corelax_int128 limit);

// Removes the cost limit.
corelax_error corelax_clear_cost_limit(struct corelax_solver *solver);

// Finds a cheapest model of the hard constraints and the assumptions, and then drops the assumptions and hints.
// Being stopped by a limit, an interrupt or the terminate callback is no error, and the next solve resumes the work.
corelax_error corelax_solve(struct corelax_solver *solver, corelax_status *status);

// Assumes the literals, all or none, and solves.
corelax_error corelax_solve_assuming(struct corelax_solver *solver,
                                     const int32_t *literals,
                                     size_t count,
                                     corelax_status *status);

// Gets why the last solve or question was stopped.
corelax_error corelax_stop_reason(struct corelax_solver *solver, corelax_stop *reason);

// Ends the running solve with its best model. If none is running, the next one ends at once.
// Safe from any thread, from a callback and from a signal handler, until the solver is freed.
corelax_error corelax_interrupt(struct corelax_solver *solver);

// Withdraws an interrupt that no solve has taken, as the end of every solve does. As safe as `corelax_interrupt`.
corelax_error corelax_clear_interrupt(struct corelax_solver *solver);

// Sets the callback that hears of each better model and each better lower bound. Null removes it.
corelax_error corelax_set_progress(struct corelax_solver *solver, corelax_progress_callback callback, void *data);

// Sets the callback that a solve polls about every millisecond. Null removes it.
corelax_error corelax_set_terminate(struct corelax_solver *solver, corelax_terminate_callback callback, void *data);

// Sets the callback that gets the search log: the problem's size, a row for each better model or bound, and a table of
// the work by strategy. The log is for people, and its layout may change. Null removes the callback.
corelax_error corelax_set_log(struct corelax_solver *solver, corelax_log_callback callback, void *data);

// Gets whether the literal is true in the best model. A variable that the problem does not mention is false.
// Like all results, the model stays readable through later edits, until the next solve.
corelax_error corelax_value(struct corelax_solver *solver, int32_t literal, bool *value);

// Sets `values[i]` to whether `literals[i]` is true in the best model.
corelax_error corelax_values(struct corelax_solver *solver, const int32_t *literals, size_t count, bool *values);

// Gets the best model on the variables 1 to `count`: `literals[v - 1]` becomes `v` if `v` is true, and else `-v`.
// With the count from `corelax_max_variable` this is the whole model.
corelax_error corelax_model(struct corelax_solver *solver, int32_t *literals, size_t count);

// Gets the highest variable that any call has mentioned, or 0.
corelax_error corelax_max_variable(struct corelax_solver *solver, int32_t *variable);

// Gets the best model's cost. One that does not fit is `CORELAX_ERROR_OVERFLOW`: use `corelax_cost128` for it.
corelax_error corelax_cost(struct corelax_solver *solver, int64_t *cost);

// Gets the best model's cost, which always fits.
corelax_error corelax_cost128(struct corelax_solver *solver, struct corelax_int128 *cost);

// Gets the cost, or after `corelax_maximize` its negation: the objective less the weights of the violated soft
// constraints.
corelax_error corelax_objective_value(struct corelax_solver *solver, struct corelax_int128 *value);

// Gets what the solve proved that every model costs at least, under its assumptions. A bound that does not fit is
// `CORELAX_ERROR_OVERFLOW`: use `corelax_lower_bound128` for it.
corelax_error corelax_lower_bound(struct corelax_solver *solver, int64_t *bound);

// Gets the lower bound, which always fits.
corelax_error corelax_lower_bound128(struct corelax_solver *solver, struct corelax_int128 *bound);

// Writes a number in decimal with a closing zero byte. A `size` of `CORELAX_INT128_TEXT_SIZE` always suffices; one
// that does not is `CORELAX_ERROR_ARGUMENT`.
corelax_error corelax_int128_text(struct corelax_int128 number, char *text, size_t size);

// Gets the variables that are true in the best model, in ascending order.
// The solver owns the array, which is valid until the next call of this function.
corelax_error corelax_true_variables(struct corelax_solver *solver, const int32_t **variables, size_t *count);

// Gets the true literal of each variable on which the best model differs from that of the latest earlier solve that
// had one, in no particular order. Before a solver's first model, all variables count as false. The solutions of
// questions take no part, and while one is shown the call is `CORELAX_ERROR_STATE`.
// The solver owns the array, which is valid until the next call of this function.
corelax_error corelax_changed_literals(struct corelax_solver *solver, const int32_t **literals, size_t *count);

// Gets the ids of the soft constraints of positive weight that the best model violates, in ascending order.
// The solver owns the array, which is valid until the next call of this function.
corelax_error corelax_violated(struct corelax_solver *solver, const uint64_t **ids, size_t *count);

// After an unsatisfiable solve, gets whether the proof needed this assumed literal.
corelax_error corelax_failed(struct corelax_solver *solver, int32_t literal, bool *failed);

// After an unsatisfiable solve, gets the assumed literals that the proof needed, in ascending order. Together with
// `corelax_failed_softs` they are unsatisfiable, though not always minimally so.
// The solver owns the array, which is valid until the next call of this function.
corelax_error corelax_failed_assumptions(struct corelax_solver *solver, const int32_t **literals, size_t *count);

// After an unsatisfiable solve, gets the ids of the assumed soft constraints that the proof needed, in ascending
// order. The solver owns the array, which is valid until the next call of this function.
corelax_error corelax_failed_softs(struct corelax_solver *solver, const uint64_t **ids, size_t *count);

// After an unsatisfiable solve, gets the ids of the removable constraints that the proof needed, in ascending order.
// The solver owns the array, which is valid until the next call of this function.
corelax_error corelax_failed_hards(struct corelax_solver *solver, const uint64_t **ids, size_t *count);

// Sets an option by name, such as "algorithm" to "oll" or "threads" to "2". Changing anything but a limit or the
// thread count drops learned clauses and cores.
corelax_error corelax_set_option(struct corelax_solver *solver, const char *name, const char *value);

// Gets an option's value, as `corelax_set_option` takes it. Valid until the next call of this function.
corelax_error corelax_get_option(struct corelax_solver *solver, const char *name, const char **value);

// The number of options. Later releases may add options and change their order.
size_t corelax_option_count(void);

// Gets an option's name, what it does and the values it takes, in words. `help` and `values` may be null.
// The strings are valid until the solver is freed.
corelax_error corelax_option_info(struct corelax_solver *solver,
                                  size_t index,
                                  const char **name,
                                  const char **help,
                                  const char **values);

// Limits each solve to this many seconds. `INFINITY` removes the limit.
corelax_error corelax_set_time_limit(struct corelax_solver *solver, double seconds);

// Limits each solve to this many conflicts on each thread. `UINT64_MAX` removes the limit.
corelax_error corelax_set_conflict_limit(struct corelax_solver *solver, uint64_t conflicts);

// Gets a counter of the work done since the solver was created, such as "oracle_calls" or "cores_kept". Each
// strategy that has run has four of its own, named like "oll.ticks", "oll.turns", "oll.models" and "oll.bounds".
corelax_error corelax_statistic(struct corelax_solver *solver, const char *name, uint64_t *value);

// The number of statistics. Later releases may add statistics and change their order.
size_t corelax_statistic_count(void);

// Gets a statistic's name, which is valid until the solver is freed.
corelax_error corelax_statistic_name(struct corelax_solver *solver, size_t index, const char **name);

// Gets the number of strategies that have run in this solver.
corelax_error corelax_strategy_count(struct corelax_solver *solver, size_t *count);

// Gets the name of a strategy that has run, as the log, the statistics and the "skip" option have it. They stand in
// the order of their first turns. The name is valid until the solver is freed.
corelax_error corelax_strategy_name(struct corelax_solver *solver, size_t index, const char **name);

// Switches these techniques on, and leaves the others as they are.
corelax_error corelax_enable_techniques(struct corelax_solver *solver, corelax_techniques techniques);

// Switches these techniques off, and leaves the others as they are.
corelax_error corelax_disable_techniques(struct corelax_solver *solver, corelax_techniques techniques);

// Gets the techniques that are switched on.
corelax_error corelax_enabled_techniques(struct corelax_solver *solver, corelax_techniques *techniques);

// Writes the problem as WCNF, OPB, WBO or CNF, translating what the format lacks. The problem's optimum is the file's plus
// `offset`, which may be null.
corelax_error corelax_write(struct corelax_solver *solver,
                            const char *path,
                            corelax_format format,
                            struct corelax_int128 *offset);

// Starts to record the solver's calls as a trace, which the `corelax` program replays. The trace opens with the
// present problem and options. Refused while a scope is open or another recording runs.
corelax_error corelax_start_recording(struct corelax_solver *solver, const char *path);

// Ends the recording, if there is one, and reports whether all of it could be written.
corelax_error corelax_stop_recording(struct corelax_solver *solver);

// Adds the problem in a file, all or nothing. The format is told by the content and the name, and any gz, xz or bz2
// compression by the content. The message for a malformed file reads "file:line: cause".
// Soft constraints get the next ids in the file's order, the objective (negated if it is `max:`) is added to the
// present one, and a top lowers the cost limit. Decimal costs are scaled to integers: see `corelax_loaded`.
corelax_error corelax_load(struct corelax_solver *solver, const char *path);

// Like `corelax_load`, with a say in how the file is read.
corelax_error corelax_load_as(struct corelax_solver *solver,
                              const char *path,
                              corelax_format format,
                              corelax_load_flags flags);

// Like `corelax_load_as`, from memory.
corelax_error corelax_load_buffer(struct corelax_solver *solver,
                                  const void *bytes,
                                  size_t size,
                                  corelax_format format,
                                  corelax_load_flags flags);

// Gets what the last file that was loaded has added. A clone and a restored solver have no such file.
corelax_error corelax_loaded(struct corelax_solver *solver, struct corelax_file_info *info);

// Gets a cost or a bound in the units and the sign of the last file, in decimal. If `original` is true, it is in those
// of the model that SCIP wrote the file from, where the file's comments state them.
// Valid until the next call of this function.
corelax_error corelax_file_value(struct corelax_solver *solver,
                                 struct corelax_int128 cost,
                                 bool original,
                                 const char **text);

// Gets the name of a variable of the last LP or MPS file, counted from 0. Valid until the next call of this function.
corelax_error corelax_column_name(struct corelax_solver *solver, size_t index, const char **name);

// Gets the value of a variable of the last LP or MPS file in the best model.
corelax_error corelax_column_value(struct corelax_solver *solver, size_t index, struct corelax_int128 *value);

// After a load with `CORELAX_LOAD_STEPWISE`, adds the clauses before the file's next solve, and assumes that solve's
// literals. When no solve is left, this adds the clauses after the last one, and `has_solve` becomes false.
corelax_error corelax_advance(struct corelax_solver *solver, bool *has_solve);

// Gets the variable that a name stands for. "x7" is always variable 7.
corelax_error corelax_find_variable(struct corelax_solver *solver, const char *name, int32_t *variable);

// Gets the name of the literal's variable: the one that it was given, or else "x7" for variable 7.
// Valid until the next call of this function.
corelax_error corelax_variable_name(struct corelax_solver *solver, int32_t literal, const char **name);

// Gets whether a load made the literal's variable, as a link of an XOR clause or a bit of an integer.
corelax_error corelax_is_auxiliary(struct corelax_solver *solver, int32_t literal, bool *is_auxiliary);

// Creates a solver with the same problem, names, ids, scopes, options and assumptions, and with the models, bounds and
// cores that this one has found. It shares nothing with this one, and must be freed too. It has no results, callbacks,
// goals, recording or enumeration, and its counters start from 0.
corelax_error corelax_clone(struct corelax_solver *solver, struct corelax_solver **clone);

// Writes all that `corelax_clone` copies to a file, which every later release restores. If the call fails, a regular
// file at the path stays as it was.
corelax_error corelax_save(struct corelax_solver *solver, const char *path);

// Like `corelax_save`, to memory. The solver owns the bytes, which are valid until the next call of this function.
corelax_error corelax_save_buffer(struct corelax_solver *solver, const void **bytes, size_t *size);

// Turns the solver into the one that was saved at this path. Only its callbacks stay. A damaged file is
// `CORELAX_ERROR_PARSE`, and a running recording `CORELAX_ERROR_STATE`.
corelax_error corelax_restore(struct corelax_solver *solver, const char *path);

// Like `corelax_restore`, from memory.
corelax_error corelax_restore_buffer(struct corelax_solver *solver, const void *bytes, size_t size);

// Appends a goal for the next `corelax_lexicographic` or `corelax_pareto_front`: an objective, as for
// `corelax_set_objective`, and a group of soft constraints. Either may be empty.
corelax_error corelax_add_goal(struct corelax_solver *solver,
                               corelax_sense sense,
                               const int64_t *coefficients,
                               const int32_t *literals,
                               size_t count,
                               int64_t offset,
                               const uint64_t *softs,
                               size_t soft_count);

// Appends the solver's own cost, as it is now, as a goal: its objective and all of its soft constraints.
corelax_error corelax_add_cost_goal(struct corelax_solver *solver);

// Drops the goals, as a question that has used them does.
corelax_error corelax_clear_goals(struct corelax_solver *solver);

// Optimises the first goal, then the second among the optima of the first, and so on. After a stop, the solution is
// the best one so far. The solver's own objective and soft constraints count only where a goal names them, and towards
// the cost limit.
//
// Like all questions, this respects the limits, interrupts and the terminate and log callbacks, and leaves the problem
// as it was. It drops the assumptions and the goals. The calls for a model and its cost then read the solution.
corelax_error corelax_lexicographic(struct corelax_solver *solver, corelax_status *status);

// Finds one solution for each combination of goal values that no model improves in one goal without worsening another,
// from the best in the first goal to the worst. After a stop, they are a part of the front. Otherwise as
// `corelax_lexicographic`.
corelax_error corelax_pareto_front(struct corelax_solver *solver, corelax_status *status);

// Gets the number of solutions that the last question left to read. It is 0 after a solve.
corelax_error corelax_solution_count(struct corelax_solver *solver, size_t *count);

// Chooses the solution that the calls for a model, its cost and its goal values read. A question chooses the first.
corelax_error corelax_select_solution(struct corelax_solver *solver, size_t index);

// Gets the chosen solution's value for one of the question's goals, counted from 0. A maximised one is not negated.
corelax_error corelax_goal_value(struct corelax_solver *solver, size_t goal, struct corelax_int128 *value);

// Starts to list the models in order of cost, over all variables that the problem mentions. The enumeration is one of
// the problem and the assumptions as they are now, whatever is edited later. It replaces any earlier one, and drops
// the assumptions.
corelax_error corelax_enumerate(struct corelax_solver *solver);

// Like `corelax_enumerate`, where each combination of values of these variables comes once, in its cheapest model.
corelax_error corelax_enumerate_projected(struct corelax_solver *solver, const int32_t *literals, size_t count);

// Finds the enumeration's next solution, which the calls for a model and its cost then read. The status is
// `CORELAX_STATUS_OPTIMAL` with one, `CORELAX_STATUS_UNSATISFIABLE` at the end, and `CORELAX_STATUS_UNKNOWN` after a
// stop, when it can be asked again. The limits hold for each step.
corelax_error corelax_next_solution(struct corelax_solver *solver, corelax_status *status);

// Frees the enumeration, if there is one. Its last solution stays readable.
corelax_error corelax_end_enumeration(struct corelax_solver *solver);

// After an unsatisfiable solve, shrinks its failed assumptions and removable constraints to a set from which none can
// be left out. The set is empty if the other hard constraints and the cost limit alone have no model. `is_minimal`,
// which may be null, is false only after a stop. The solve's results stay.
corelax_error corelax_explain(struct corelax_solver *solver, struct corelax_conflict *conflict, bool *is_minimal);

// Finds the conflicts behind the optimal cost: `count` minimal sets of soft constraints, and of literals that spare a
// term of the objective, that cannot all hold under the hard constraints and the assumptions. Giving up a member of
// each makes the cost at least `bound`. That is the optimum if the status is `CORELAX_STATUS_OPTIMAL`, and a lower bound
// after a stop. This can take far longer than a solve. It drops the assumptions and results, and ignores the cost limit.
corelax_error corelax_explain_cost(struct corelax_solver *solver,
                                   corelax_status *status,
                                   struct corelax_int128 *bound,
                                   size_t *count);

// Gets one of the conflicts of the last explanation, counted from 0.
corelax_error corelax_get_conflict(struct corelax_solver *solver, size_t index, struct corelax_conflict *conflict);

// Writes the problem with the last solve's assumptions as linear OPB, and a proof of that solve's answer, for
// `veripb PROBLEM PROOF`. The call searches again. Limits, interrupts and the terminate callback apply to it as to a
// solve; if they stop it, the proof is whole but concludes less. The solve's results stay. It is
// `CORELAX_ERROR_UNSUPPORTED` if no solve has run, or if edits have since made its answer wrong.
corelax_error corelax_write_proof(struct corelax_solver *solver,
                                  const char *problem_path,
                                  const char *proof_path,
                                  struct corelax_certified *certified);

// Like `corelax_write_proof`, but writes only a proof, about the file that was loaded. A file that the checker cannot
// read is `CORELAX_ERROR_UNSUPPORTED`.
corelax_error corelax_write_proof_for(struct corelax_solver *solver,
                                      const char *file_path,
                                      const char *proof_path,
                                      struct corelax_certified *certified);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* CORELAX_H */
