// The native methods that solve or ask a question, and the listeners that they call.
#include "marshal.h"

// A listener's exception stays pending, stops the solve and silences all listeners, until the solve returns.
typedef struct {
  Call call;
  jobject listeners;
  jmethodID should_stop, on_progress, on_log;
} Relay;

static int relay_terminate(void *data) {
  Relay *relay = data;
  JNIEnv *env = relay->call.env;
  if (has_thrown(relay->call)) return 1;
  jboolean stop = (*env)->CallBooleanMethod(env, relay->listeners, relay->should_stop);
  return has_thrown(relay->call) || stop;
}

static void relay_progress(void *data, corelax_solver *solver, corelax_event event) {
  Relay *relay = data;
  JNIEnv *env = relay->call.env;
  if (has_thrown(relay->call)) return;
  (*env)->CallVoidMethod(env, relay->listeners, relay->on_progress, event == CORELAX_EVENT_MODEL);
  if (has_thrown(relay->call)) corelax_interrupt(solver);
}

static void relay_log(void *data, const char *line) {
  Relay *relay = data;
  JNIEnv *env = relay->call.env;
  if (has_thrown(relay->call)) return;
  jbyteArray bytes = new_bytes(env, line);
  if (bytes) (*env)->CallVoidMethod(env, relay->listeners, relay->on_log, bytes);
  if (has_thrown(relay->call)) corelax_interrupt(relay->call.solver);
  (*env)->DeleteLocalRef(env, bytes);
}

// The bits of Listeners.wanted.
enum { TERMINATE = 1, PROGRESS = 2, LOG = 4 };

// Every search sets all callbacks, so that none sees the relay of an earlier one.
static bool listen(Relay *relay, jint wanted) {
  JNIEnv *env = relay->call.env;
  corelax_solver *solver = relay->call.solver;
  if (wanted) {
    jclass type = (*env)->GetObjectClass(env, relay->listeners);
    if (!(relay->should_stop = (*env)->GetMethodID(env, type, "shouldStop", "()Z"))) return false;
    if (!(relay->on_progress = (*env)->GetMethodID(env, type, "onProgress", "(Z)V"))) return false;
    if (!(relay->on_log = (*env)->GetMethodID(env, type, "onLog", "([B)V"))) return false;
  }
  return succeeds(relay->call, corelax_set_terminate(solver, wanted & TERMINATE ? relay_terminate : NULL, relay)) &&
         succeeds(relay->call, corelax_set_progress(solver, wanted & PROGRESS ? relay_progress : NULL, relay)) &&
         succeeds(relay->call, corelax_set_log(solver, wanted & LOG ? relay_log : NULL, relay));
}

#define SEARCH_PARAMETERS PARAMETERS, jobject listeners, jint wanted
// Declares `status`, and makes the call under the listeners.
#define SEARCH(search)                                                                                                 \
  Relay relay = {.call = CALL, .listeners = listeners};                                                                \
  corelax_status status = 0;                                                                                           \
  if (listen(&relay, wanted)) succeeds(CALL, search)

NATIVE(jint, solve)(SEARCH_PARAMETERS) {
  SEARCH(corelax_solve(SOLVER, &status));
  return status;
}

NATIVE(jint, solveAssuming)(SEARCH_PARAMETERS, jintArray literals, jint count) {
  jint result = 0;
  WITH(Int, c_literals, literals) {
    SEARCH(corelax_solve_assuming(SOLVER, c_literals, count, &status));
    result = status;
  }
  return result;
}

NATIVE(jint, stopReason)(PARAMETERS) {
  corelax_stop result = 0;
  succeeds(CALL, corelax_stop_reason(SOLVER, &result));
  return result;
}

NATIVE(void, addGoal)(PARAMETERS, jint sense, jlongArray coefficients, jintArray literals, jint count, jlong offset,
                      jlongArray softs, jint soft_count) {
  WITH(Long, c_coefficients, coefficients)
    WITH(Int, c_literals, literals)
      WITH(Long, c_softs, softs)
        succeeds(CALL, corelax_add_goal(SOLVER, sense, c_coefficients, c_literals, count, offset, c_softs, soft_count));
}

NATIVE(void, addCostGoal)(PARAMETERS) { succeeds(CALL, corelax_add_cost_goal(SOLVER)); }

NATIVE(void, clearGoals)(PARAMETERS) { succeeds(CALL, corelax_clear_goals(SOLVER)); }

NATIVE(jint, lexicographic)(SEARCH_PARAMETERS) {
  SEARCH(corelax_lexicographic(SOLVER, &status));
  return status;
}

NATIVE(jint, paretoFront)(SEARCH_PARAMETERS) {
  SEARCH(corelax_pareto_front(SOLVER, &status));
  return status;
}

NATIVE(jint, solutionCount)(PARAMETERS) {
  size_t result = 0;
  succeeds(CALL, corelax_solution_count(SOLVER, &result));
  return (jint)result;
}

NATIVE(void, selectSolution)(PARAMETERS, jint index) { succeeds(CALL, corelax_select_solution(SOLVER, index)); }

NATIVE(jbyteArray, goalValue)(PARAMETERS, jint goal) {
  corelax_int128 result;
  return succeeds(CALL, corelax_goal_value(SOLVER, goal, &result)) ? new_decimal(env, result) : NULL;
}

NATIVE(void, enumerate)(PARAMETERS) { succeeds(CALL, corelax_enumerate(SOLVER)); }

NATIVE(void, enumerateProjected)(PARAMETERS, jintArray literals, jint count) {
  WITH(Int, c_literals, literals) succeeds(CALL, corelax_enumerate_projected(SOLVER, c_literals, count));
}

NATIVE(jint, nextSolution)(SEARCH_PARAMETERS) {
  SEARCH(corelax_next_solution(SOLVER, &status));
  return status;
}

NATIVE(void, endEnumeration)(PARAMETERS) { succeeds(CALL, corelax_end_enumeration(SOLVER)); }

NATIVE(jboolean, explain)(SEARCH_PARAMETERS) {
  corelax_conflict conflict;
  bool is_minimal = false;
  SEARCH(corelax_explain(SOLVER, &conflict, &is_minimal));
  return (void)status, is_minimal;
}

// Returns the bound, and fills in the status and the number of conflicts.
NATIVE(jbyteArray, explainCost)(SEARCH_PARAMETERS, jintArray status_and_count) {
  corelax_int128 bound;
  size_t count;
  SEARCH(corelax_explain_cost(SOLVER, &status, &bound, &count));
  if (has_thrown(CALL)) return NULL;
  (*env)->SetIntArrayRegion(env, status_and_count, 0, 2, (jint[]){status, (jint)count});
  return new_decimal(env, bound);
}

NATIVE(jintArray, conflictLiterals)(PARAMETERS, jint index) {
  corelax_conflict conflict;
  if (!succeeds(CALL, corelax_get_conflict(SOLVER, index, &conflict))) return NULL;
  return new_ints(env, conflict.literals, conflict.literal_count);
}

NATIVE(jlongArray, conflictIds)(PARAMETERS, jint index, jboolean hard) {
  corelax_conflict conflict;
  if (!succeeds(CALL, corelax_get_conflict(SOLVER, index, &conflict))) return NULL;
  return hard ? new_longs(env, conflict.hards, conflict.hard_count)
              : new_longs(env, conflict.softs, conflict.soft_count);
}

// In the order that Certified.java names.
NATIVE(jlongArray, writeProof)(SEARCH_PARAMETERS, jbyteArray problem, jboolean exists, jbyteArray proof) {
  corelax_certified found = {0};
  WITH(Byte, c_problem, problem)
    WITH(Byte, c_proof, proof) {
      SEARCH((exists ? corelax_write_proof_for : corelax_write_proof)(SOLVER, c_problem, c_proof, &found));
      (void)status;
    }
  uint64_t words[] = {found.status, found.lower_bound.high, found.lower_bound.low, found.cost.high, found.cost.low};
  return has_thrown(CALL) ? NULL : new_longs(env, words, 5);
}
