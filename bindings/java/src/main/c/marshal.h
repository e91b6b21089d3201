// Carries arrays, strings and errors between the JVM and corelax.h.
#ifndef MARSHAL_H
#define MARSHAL_H

#include <corelax.h>
#include <jni.h>
#include <string.h>

// What every native method with a solver receives.
typedef struct {
  JNIEnv *env;
  jclass natives;
  corelax_solver *solver;
} Call;

#define NATIVE(type, name) JNIEXPORT type JNICALL Java_org_corelax_Natives_##name
#define STATIC_PARAMETERS JNIEnv *env __attribute__((unused)), jclass natives __attribute__((unused))
#define PARAMETERS STATIC_PARAMETERS, jlong handle
#define SOLVER ((corelax_solver *)(intptr_t)handle)
#define CALL ((Call){env, natives, SOLVER})

static inline bool has_thrown(Call call) { return (*call.env)->ExceptionCheck(call.env); }

// Strings travel as UTF-8 bytes, because JNI's own strings are not quite UTF-8.
static inline jbyteArray new_bytes(JNIEnv *env, const char *text) {
  jsize length = (jsize)strlen(text);
  jbyteArray array = (*env)->NewByteArray(env, length);
  if (array) (*env)->SetByteArrayRegion(env, array, 0, length, (const jbyte *)text);
  return array;
}

static inline jintArray new_ints(JNIEnv *env, const int32_t *numbers, size_t count) {
  jintArray array = (*env)->NewIntArray(env, (jsize)count);
  if (array) (*env)->SetIntArrayRegion(env, array, 0, (jsize)count, numbers);
  return array;
}

static inline jlongArray new_longs(JNIEnv *env, const uint64_t *numbers, size_t count) {
  jlongArray array = (*env)->NewLongArray(env, (jsize)count);
  if (array) (*env)->SetLongArrayRegion(env, array, 0, (jsize)count, (const jlong *)numbers);
  return array;
}

static inline jbyteArray new_decimal(JNIEnv *env, corelax_int128 number) {
  char text[CORELAX_INT128_TEXT_SIZE];
  corelax_int128_text(number, text, sizeof text);
  return new_bytes(env, text);
}

// Turns an error into a pending exception, unless one is pending already.
static inline bool succeeds(Call call, corelax_error error) {
  JNIEnv *env = call.env;
  if (error && !has_thrown(call)) {
    jmethodID fail = (*env)->GetStaticMethodID(env, call.natives, "fail", "(I[B)V");
    jbyteArray message = fail ? new_bytes(env, corelax_error_message(call.solver)) : NULL;
    if (message) (*env)->CallStaticVoidMethod(env, call.natives, fail, error, message);
  }
  return !error;
}

// WITH(Int, name, array) STATEMENT runs the statement on a copy of the array, which no other thread can change between
// the library's check and its use. Without memory for the copy, it is skipped and an exception is pending.
#define WITH(Type, name, array) BORROW(Type, name, array, JNI_ABORT)
// The same, and the copy is written back.
#define FILLING(Type, name, array) BORROW(Type, name, array, 0)
#define BORROW(Type, name, array, mode)                                                                                \
  for (void *name = (*env)->Get##Type##ArrayElements(env, array, NULL); name;                                          \
       (*env)->Release##Type##ArrayElements(env, array, name, mode), name = NULL)

#endif
