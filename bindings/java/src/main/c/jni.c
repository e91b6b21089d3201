// The native methods of org.corelax.Natives. The Java side has checked for null arrays and for their lengths.
#include "marshal.h"

#define NATIVE(type, name) JNIEXPORT type JNICALL Java_org_corelax_Natives_##name
#define STATIC_PARAMETERS JNIEnv *env __attribute__((unused)), jclass natives __attribute__((unused))
#define PARAMETERS STATIC_PARAMETERS, jlong handle
#define SOLVER ((corelax_solver *)(intptr_t)handle)
#define CALL ((Call){env, natives, SOLVER})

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

NATIVE(jbyteArray, version)(STATIC_PARAMETERS) { return new_bytes(env, corelax_version()); }

NATIVE(jint, optionCount)(STATIC_PARAMETERS) { return (jint)corelax_option_count(); }

NATIVE(jint, statisticCount)(STATIC_PARAMETERS) { return (jint)corelax_statistic_count(); }

NATIVE(jlong, create)(STATIC_PARAMETERS) {
  corelax_solver *solver = corelax_new();
  succeeds((Call){env, natives, solver}, solver ? CORELAX_OK : CORELAX_ERROR_MEMORY);
  return (intptr_t)solver;
}

NATIVE(void, free)(PARAMETERS) { succeeds(CALL, corelax_free(SOLVER)); }

NATIVE(void, addClause)(PARAMETERS, jintArray literals, jint count) {
  WITH(Int, c_literals, literals) succeeds(CALL, corelax_add_clause(SOLVER, c_literals, count));
}

NATIVE(void, addClauses)(PARAMETERS, jintArray literals, jint count) {
  WITH(Int, c_literals, literals) succeeds(CALL, corelax_add_clauses(SOLVER, c_literals, count));
}

NATIVE(void, addLinear)(PARAMETERS, jlongArray coefficients, jintArray literals, jint count, jint relation,
                        jlong bound) {
  WITH(Long, c_coefficients, coefficients)
    WITH(Int, c_literals, literals)
      succeeds(CALL, corelax_add_linear(SOLVER, c_coefficients, c_literals, count, relation, bound));
}

NATIVE(jlong, addSoftClause)(PARAMETERS, jintArray literals, jint count, jlong weight) {
  uint64_t result = 0;
  WITH(Int, c_literals, literals) succeeds(CALL, corelax_add_soft_clause(SOLVER, c_literals, count, weight, &result));
  return (jlong)result;
}

NATIVE(jlong, addSoftClauses)(PARAMETERS, jintArray literals, jint count, jlongArray weights, jint clauses) {
  uint64_t result = 0;
  WITH(Int, c_literals, literals)
    WITH(Long, c_weights, weights)
      succeeds(CALL, corelax_add_soft_clauses(SOLVER, c_literals, count, c_weights, clauses, &result));
  return (jlong)result;
}

NATIVE(jlong, addSoftLinear)(PARAMETERS, jlongArray coefficients, jintArray literals, jint count, jint relation,
                             jlong bound, jlong weight) {
  uint64_t result = 0;
  WITH(Long, c_coefficients, coefficients)
    WITH(Int, c_literals, literals)
      succeeds(CALL,
               corelax_add_soft_linear(SOLVER, c_coefficients, c_literals, count, relation, bound, weight, &result));
  return (jlong)result;
}

NATIVE(void, streamLiteral)(PARAMETERS, jint literal) { succeeds(CALL, corelax_stream_literal(SOLVER, literal)); }

NATIVE(void, streamTerm)(PARAMETERS, jlong coefficient, jint literal) {
  succeeds(CALL, corelax_stream_term(SOLVER, coefficient, literal));
}

NATIVE(void, streamDiscard)(PARAMETERS) { succeeds(CALL, corelax_stream_discard(SOLVER)); }

NATIVE(void, endClause)(PARAMETERS) { succeeds(CALL, corelax_end_clause(SOLVER)); }

NATIVE(void, endLinear)(PARAMETERS, jint relation, jlong bound) {
  succeeds(CALL, corelax_end_linear(SOLVER, relation, bound));
}

NATIVE(jlong, endSoftClause)(PARAMETERS, jlong weight) {
  uint64_t result = 0;
  succeeds(CALL, corelax_end_soft_clause(SOLVER, weight, &result));
  return (jlong)result;
}

NATIVE(jlong, endSoftLinear)(PARAMETERS, jint relation, jlong bound, jlong weight) {
  uint64_t result = 0;
  succeeds(CALL, corelax_end_soft_linear(SOLVER, relation, bound, weight, &result));
  return (jlong)result;
}

NATIVE(void, setWeight)(PARAMETERS, jlong id, jlong weight) { succeeds(CALL, corelax_set_weight(SOLVER, id, weight)); }

NATIVE(jlong, getWeight)(PARAMETERS, jlong id) {
  uint64_t result = 0;
  succeeds(CALL, corelax_get_weight(SOLVER, id, &result));
  return (jlong)result;
}

NATIVE(void, setObjective)(PARAMETERS, jlongArray coefficients, jintArray literals, jint count, jlong offset) {
  WITH(Long, c_coefficients, coefficients)
    WITH(Int, c_literals, literals)
      succeeds(CALL, corelax_set_objective(SOLVER, c_coefficients, c_literals, count, offset));
}

NATIVE(void, setLiteralCost)(PARAMETERS, jint literal, jlong cost) {
  succeeds(CALL, corelax_set_literal_cost(SOLVER, literal, cost));
}

NATIVE(void, push)(PARAMETERS) { succeeds(CALL, corelax_push(SOLVER)); }

NATIVE(void, pop)(PARAMETERS) { succeeds(CALL, corelax_pop(SOLVER)); }

NATIVE(jint, scopeDepth)(PARAMETERS) {
  size_t result = 0;
  succeeds(CALL, corelax_scope_depth(SOLVER, &result));
  return (jint)result;
}

NATIVE(void, assume)(PARAMETERS, jint literal) { succeeds(CALL, corelax_assume(SOLVER, literal)); }

NATIVE(void, assumeSoft)(PARAMETERS, jlong id) { succeeds(CALL, corelax_assume_soft(SOLVER, id)); }

NATIVE(void, hint)(PARAMETERS, jint literal) { succeeds(CALL, corelax_hint(SOLVER, literal)); }

NATIVE(void, setCostLimit)(PARAMETERS, jlong limit) { succeeds(CALL, corelax_set_cost_limit(SOLVER, limit)); }

NATIVE(void, setCostLimit128)(PARAMETERS, jlong high, jlong low) {
  succeeds(CALL, corelax_set_cost_limit128(SOLVER, (corelax_int128){(uint64_t)low, high}));
}

NATIVE(void, clearCostLimit)(PARAMETERS) { succeeds(CALL, corelax_clear_cost_limit(SOLVER)); }

NATIVE(jint, solve)(PARAMETERS, jobject listeners, jint wanted) {
  Relay relay = {.call = CALL, .listeners = listeners};
  corelax_status status = 0;
  if (listen(&relay, wanted)) succeeds(CALL, corelax_solve(SOLVER, &status));
  return status;
}

NATIVE(void, interrupt)(PARAMETERS) { succeeds(CALL, corelax_interrupt(SOLVER)); }

NATIVE(void, clearInterrupt)(PARAMETERS) { succeeds(CALL, corelax_clear_interrupt(SOLVER)); }

NATIVE(jboolean, value)(PARAMETERS, jint literal) {
  bool result = 0;
  succeeds(CALL, corelax_value(SOLVER, literal, &result));
  return (jboolean)result;
}

NATIVE(void, values)(PARAMETERS, jintArray literals, jint count, jbooleanArray values) {
  WITH(Int, c_literals, literals)
    FILLING(Boolean, c_values, values) succeeds(CALL, corelax_values(SOLVER, c_literals, count, c_values));
}

NATIVE(jint, valueBits)(PARAMETERS, jint first) {
  int32_t literals[32];
  bool values[32] = {0};
  uint32_t bits = 0;
  for (int i = 0; i < 32; i++) literals[i] = first + i ? first + i : 1;
  succeeds(CALL, corelax_values(SOLVER, literals, 32, values));
  for (int i = 0; i < 32; i++) bits |= (uint32_t)values[i] << i;
  return (jint)bits;
}

NATIVE(void, model)(PARAMETERS, jintArray literals, jint count) {
  FILLING(Int, c_literals, literals) succeeds(CALL, corelax_model(SOLVER, c_literals, count));
}

NATIVE(jint, maxVariable)(PARAMETERS) {
  int32_t result = 0;
  succeeds(CALL, corelax_max_variable(SOLVER, &result));
  return (jint)result;
}

NATIVE(jlong, cost)(PARAMETERS) {
  int64_t result = 0;
  succeeds(CALL, corelax_cost(SOLVER, &result));
  return (jlong)result;
}

NATIVE(jlong, lowerBound)(PARAMETERS) {
  int64_t result = 0;
  succeeds(CALL, corelax_lower_bound(SOLVER, &result));
  return (jlong)result;
}

NATIVE(jbyteArray, cost128)(PARAMETERS) {
  corelax_int128 result;
  return succeeds(CALL, corelax_cost128(SOLVER, &result)) ? new_decimal(env, result) : NULL;
}

NATIVE(jbyteArray, lowerBound128)(PARAMETERS) {
  corelax_int128 result;
  return succeeds(CALL, corelax_lower_bound128(SOLVER, &result)) ? new_decimal(env, result) : NULL;
}

NATIVE(jlongArray, violated)(PARAMETERS) {
  const uint64_t *ids;
  size_t count;
  return succeeds(CALL, corelax_violated(SOLVER, &ids, &count)) ? new_longs(env, ids, count) : NULL;
}

NATIVE(jlongArray, failedSofts)(PARAMETERS) {
  const uint64_t *ids;
  size_t count;
  return succeeds(CALL, corelax_failed_softs(SOLVER, &ids, &count)) ? new_longs(env, ids, count) : NULL;
}

NATIVE(jboolean, failed)(PARAMETERS, jint literal) {
  bool result = 0;
  succeeds(CALL, corelax_failed(SOLVER, literal, &result));
  return (jboolean)result;
}

NATIVE(jintArray, failedAssumptions)(PARAMETERS) {
  const int32_t *literals;
  size_t count;
  if (!succeeds(CALL, corelax_failed_assumptions(SOLVER, &literals, &count))) return NULL;
  jintArray array = (*env)->NewIntArray(env, (jsize)count);
  if (array) (*env)->SetIntArrayRegion(env, array, 0, (jsize)count, literals);
  return array;
}

NATIVE(void, setOption)(PARAMETERS, jbyteArray name, jbyteArray value) {
  WITH(Byte, c_name, name)
    WITH(Byte, c_value, value) succeeds(CALL, corelax_set_option(SOLVER, c_name, c_value));
}

NATIVE(jbyteArray, getOption)(PARAMETERS, jbyteArray name) {
  const char *result;
  bool found = false;
  WITH(Byte, c_name, name) found = succeeds(CALL, corelax_get_option(SOLVER, c_name, &result));
  return found ? new_bytes(env, result) : NULL;
}

NATIVE(jbyteArray, optionInfo)(PARAMETERS, jint index, jint part) {
  const char *parts[3];
  return succeeds(CALL, corelax_option_info(SOLVER, index, parts, parts + 1, parts + 2)) ? new_bytes(env, parts[part])
                                                                                         : NULL;
}

NATIVE(void, setTimeLimit)(PARAMETERS, jdouble seconds) { succeeds(CALL, corelax_set_time_limit(SOLVER, seconds)); }

NATIVE(void, setConflictLimit)(PARAMETERS, jlong conflicts) {
  succeeds(CALL, corelax_set_conflict_limit(SOLVER, conflicts));
}

NATIVE(void, enableTechniques)(PARAMETERS, jlong flags) { succeeds(CALL, corelax_enable_techniques(SOLVER, flags)); }

NATIVE(void, disableTechniques)(PARAMETERS, jlong flags) { succeeds(CALL, corelax_disable_techniques(SOLVER, flags)); }

NATIVE(jlong, enabledTechniques)(PARAMETERS) {
  uint64_t result = 0;
  succeeds(CALL, corelax_enabled_techniques(SOLVER, &result));
  return (jlong)result;
}

NATIVE(jlong, statistic)(PARAMETERS, jbyteArray name) {
  uint64_t result = 0;
  WITH(Byte, c_name, name) succeeds(CALL, corelax_statistic(SOLVER, c_name, &result));
  return (jlong)result;
}

NATIVE(jbyteArray, statisticName)(PARAMETERS, jint index) {
  const char *result;
  return succeeds(CALL, corelax_statistic_name(SOLVER, index, &result)) ? new_bytes(env, result) : NULL;
}

NATIVE(jint, strategyCount)(PARAMETERS) {
  size_t result = 0;
  succeeds(CALL, corelax_strategy_count(SOLVER, &result));
  return (jint)result;
}

NATIVE(jbyteArray, strategyName)(PARAMETERS, jint index) {
  const char *result;
  return succeeds(CALL, corelax_strategy_name(SOLVER, index, &result)) ? new_bytes(env, result) : NULL;
}

NATIVE(void, load)(PARAMETERS, jbyteArray path) {
  WITH(Byte, c_path, path) succeeds(CALL, corelax_load(SOLVER, c_path));
}

NATIVE(jint, findVariable)(PARAMETERS, jbyteArray name) {
  int32_t result = 0;
  WITH(Byte, c_name, name) succeeds(CALL, corelax_find_variable(SOLVER, c_name, &result));
  return (jint)result;
}

NATIVE(jbyteArray, variableName)(PARAMETERS, jint literal) {
  const char *result;
  return succeeds(CALL, corelax_variable_name(SOLVER, literal, &result)) ? new_bytes(env, result) : NULL;
}

NATIVE(jbyteArray, write)(PARAMETERS, jbyteArray path, jint format) {
  corelax_int128 result;
  bool found = false;
  WITH(Byte, c_path, path) found = succeeds(CALL, corelax_write(SOLVER, c_path, format, &result));
  return found ? new_decimal(env, result) : NULL;
}

NATIVE(void, startRecording)(PARAMETERS, jbyteArray path) {
  WITH(Byte, c_path, path) succeeds(CALL, corelax_start_recording(SOLVER, c_path));
}

NATIVE(void, stopRecording)(PARAMETERS) { succeeds(CALL, corelax_stop_recording(SOLVER)); }
