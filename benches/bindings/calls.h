// What the C and C++ clients share. Their input is a file of 32-bit numbers that inputs.py describes.
#ifndef CALLS_H
#define CALLS_H

#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct {
  int32_t *first, *end;
} Calls;

static inline Calls read_calls(const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file || fseek(file, 0, SEEK_END)) perror(path), exit(1);
  size_t count = (size_t)ftell(file) / sizeof(int32_t);
  int32_t *numbers = (int32_t *)malloc(count * sizeof(int32_t));
  rewind(file);
  if (!numbers || fread(numbers, sizeof(int32_t), count, file) != count) perror(path), exit(1);
  fclose(file);
  Calls calls = {numbers, numbers + count};
  return calls;
}

static inline int64_t weight_of(const int32_t *arguments) { return (int64_t)arguments[1] << 31 | arguments[2]; }

static inline double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

// Unlike getrusage, this does not count what the parent process held before it started us.
static inline long peak_kib(void) {
  char line[200];
  long peak = 0;
  FILE *status = fopen("/proc/self/status", "r");
  while (status && fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %ld", &peak);
  if (status) fclose(status);
  return peak;
}

typedef struct {
  double start, first_solve;
  long start_kib;
  uint64_t checksum;
} Watch;

static inline Watch start_watch(void) {
  long kib = peak_kib();
  Watch watch = {now(), 0, kib, 0};
  return watch;
}

static inline void note_solve(Watch *watch) {
  if (watch->first_solve == 0) watch->first_solve = now();
}

static inline void report(Watch watch) {
  double end = now();
  printf("%f %f %ld %llu\n", end - watch.start, watch.first_solve - watch.start, peak_kib() - watch.start_kib,
         (unsigned long long)watch.checksum);
}

#endif
