// Makes a file's calls through IPASIR, on whichever solver it is linked with: ipasir FILE
#include "calls.h"

#include <ipasir.h>

int main(int argc, char **argv) {
  Calls calls = read_calls(argv[argc - 1]);
  Watch watch = start_watch();
  void *solver = ipasir_init();
  for (const int32_t *call = calls.first; call < calls.end; call += 2 + call[1]) {
    for (int32_t i = 0; *call == 'h' && i < call[1]; i++) ipasir_add(solver, call[2 + i]);
    if (*call == 's') note_solve(&watch), watch.checksum += ipasir_solve(solver) == 10;
  }
  report(watch);
}
