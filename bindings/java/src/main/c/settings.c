// The native methods for options and statistics.
#include "marshal.h"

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
