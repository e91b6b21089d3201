// Rust can let a C++ exception pass, but cannot catch one.
#include <new>

// Returns false if the step was refused memory.
extern "C" __attribute__((visibility("hidden"))) bool catch_bad_alloc_for_corelax(void (*step)(void *), void *data) {
  try {
    step(data);
    return true;
  } catch (const std::bad_alloc &) {
    return false;
  }
}
