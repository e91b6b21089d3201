// The native methods for files and saved solvers.
#include "marshal.h"

NATIVE(void, load)(PARAMETERS, jbyteArray path) {
  WITH(Byte, c_path, path) succeeds(CALL, corelax_load(SOLVER, c_path));
}

NATIVE(void, loadAs)(PARAMETERS, jbyteArray path, jint format, jint flags) {
  WITH(Byte, c_path, path) succeeds(CALL, corelax_load_as(SOLVER, c_path, format, flags));
}

NATIVE(void, loadBuffer)(PARAMETERS, jbyteArray bytes, jint size, jint format, jint flags) {
  WITH(Byte, c_bytes, bytes) succeeds(CALL, corelax_load_buffer(SOLVER, c_bytes, size, format, flags));
}

// This and loadedText keep the order that Loaded.java names.
NATIVE(jlongArray, loadedNumbers)(PARAMETERS) {
  corelax_file_info info;
  if (!succeeds(CALL, corelax_loaded(SOLVER, &info))) return NULL;
  uint64_t numbers[] = {info.format,     info.has_costs,   info.maximizes,   info.first_soft,
                        info.soft_count, info.solve_count, info.column_count};
  return new_longs(env, numbers, sizeof numbers / sizeof *numbers);
}

NATIVE(jbyteArray, loadedText)(PARAMETERS, jint part) {
  corelax_file_info info;
  if (!succeeds(CALL, corelax_loaded(SOLVER, &info))) return NULL;
  if (part < 2) return new_decimal(env, part == 0 ? info.scale : info.offset);
  return new_bytes(env, part == 2 ? info.warnings : info.notes);
}

NATIVE(jlongArray, loadedNegatedSofts)(PARAMETERS) {
  corelax_file_info info;
  if (!succeeds(CALL, corelax_loaded(SOLVER, &info))) return NULL;
  return new_longs(env, info.negated_softs, info.negated_soft_count);
}

NATIVE(jbyteArray, fileValue)(PARAMETERS, jlong high, jlong low, jboolean original) {
  const char *result;
  corelax_int128 cost = {(uint64_t)low, high};
  return succeeds(CALL, corelax_file_value(SOLVER, cost, original, &result)) ? new_bytes(env, result) : NULL;
}

NATIVE(jbyteArray, columnName)(PARAMETERS, jint index) {
  const char *result;
  return succeeds(CALL, corelax_column_name(SOLVER, index, &result)) ? new_bytes(env, result) : NULL;
}

NATIVE(jbyteArray, columnValue)(PARAMETERS, jint index) {
  corelax_int128 result;
  return succeeds(CALL, corelax_column_value(SOLVER, index, &result)) ? new_decimal(env, result) : NULL;
}

NATIVE(jboolean, advance)(PARAMETERS) {
  bool result = 0;
  succeeds(CALL, corelax_advance(SOLVER, &result));
  return (jboolean)result;
}

NATIVE(jboolean, isAuxiliary)(PARAMETERS, jint literal) {
  bool result = 0;
  succeeds(CALL, corelax_is_auxiliary(SOLVER, literal, &result));
  return (jboolean)result;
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
