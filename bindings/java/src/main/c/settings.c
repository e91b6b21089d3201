// The native methods for options, statistics, files and saved solvers.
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

NATIVE(jlong, copy)(PARAMETERS) {
  corelax_solver *copy = NULL;
  succeeds(CALL, corelax_clone(SOLVER, &copy));
  return (intptr_t)copy;
}

NATIVE(void, save)(PARAMETERS, jbyteArray path) {
  WITH(Byte, c_path, path) succeeds(CALL, corelax_save(SOLVER, c_path));
}

// Null, with no exception pending, if an array cannot hold it.
NATIVE(jbyteArray, saveBuffer)(PARAMETERS) {
  const void *bytes;
  size_t size;
  if (!succeeds(CALL, corelax_save_buffer(SOLVER, &bytes, &size)) || size > INT32_MAX) return NULL;
  jbyteArray array = (*env)->NewByteArray(env, (jsize)size);
  if (array) (*env)->SetByteArrayRegion(env, array, 0, (jsize)size, bytes);
  return array;
}

NATIVE(void, restore)(PARAMETERS, jbyteArray path) {
  WITH(Byte, c_path, path) succeeds(CALL, corelax_restore(SOLVER, c_path));
}

NATIVE(void, restoreBuffer)(PARAMETERS, jbyteArray bytes, jint size) {
  WITH(Byte, c_bytes, bytes) succeeds(CALL, corelax_restore_buffer(SOLVER, c_bytes, size));
}
