// The library as a guest: threads, small stacks, signals and the environment.
#include "check.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/time.h>
#include <unistd.h>

static void *solve_cycles(void *ticks) {
  corelax_solver *solver = corelax_new();
  add_cycle(solver, 15);
  for (uint64_t weight = 1; weight <= 5; weight++) {
    for (uint64_t id = 0; id < 15; id++) OK(corelax_set_weight(solver, id, weight));
    CHECK(optimum(solver) == 8 * (int64_t)weight);
  }
  *(uint64_t *)ticks = statistic(solver, "ticks");
  OK(corelax_free(solver));
  return NULL;
}

static void solvers_on_threads_work_as_they_do_alone(corelax_solver *unused) {
  (void)unused;
  pthread_t threads[4];
  uint64_t alone, ticks[4];
  solve_cycles(&alone);
  for (int i = 0; i < 4; i++) CHECK(!pthread_create(&threads[i], NULL, solve_cycles, &ticks[i]));
  for (int i = 0; i < 4; i++) CHECK(!pthread_join(threads[i], NULL) && ticks[i] == alone);
}

// A long chain of implications and a wide constraint: what recursion would follow all the way down.
static void *solve_deep_problem(void *algorithm) {
  enum { CHAIN = 20000, WIDTH = 3000 };
  corelax_solver *solver = corelax_new();
  OK(corelax_set_option(solver, "algorithm", algorithm));
  for (int32_t variable = 1; variable < CHAIN; variable++)
    OK(corelax_add_clause(solver, LITERALS(-variable, variable + 1)));
  for (int32_t term = 1; term <= WIDTH; term++) OK(corelax_stream_term(solver, 1 + term % 2, CHAIN + term));
  OK(corelax_end_linear(solver, CORELAX_AT_LEAST, 3));
  OK(corelax_add_soft_clause(solver, LITERALS(1), 2, NULL));
  OK(corelax_add_soft_clause(solver, LITERALS(-CHAIN), 3, NULL));
  CHECK(optimum(solver) == 2);
  OK(corelax_free(solver));
  return NULL;
}

static void a_stack_of_256_kib_is_enough(corelax_solver *unused) {
  (void)unused;
  char *algorithms[] = {"auto", "oll", "wmsu1", "msu3", "linear", "branch-and-bound", "branch-and-cut"};
  pthread_attr_t attributes;
  pthread_t thread;
  CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, 256 * 1024));
  for (size_t i = 0; i < sizeof algorithms / sizeof *algorithms; i++)
    CHECK(!pthread_create(&thread, &attributes, solve_deep_problem, algorithms[i]) && !pthread_join(thread, NULL));
  pthread_attr_destroy(&attributes);
}

static atomic_bool is_solving;
static pthread_t solving_thread;

static int note_poll(void *unused) {
  (void)unused;
  CHECK(pthread_equal(pthread_self(), solving_thread));
  is_solving = true;
  return 0;
}

static void *interrupt_soon(void *solver) {
  while (!is_solving) nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
  OK(corelax_interrupt(solver));
  return NULL;
}

static void another_thread_interrupts(corelax_solver *solver) {
  pthread_t thread;
  solving_thread = pthread_self();
  stream_endless(stream, solver);
  OK(corelax_set_terminate(solver, note_poll, NULL));
  for (int threads = 1; threads <= 2; threads++) {
    is_solving = false;
    OK(corelax_set_option(solver, "threads", threads == 1 ? "1" : "2"));
    CHECK(!pthread_create(&thread, NULL, interrupt_soon, solver));
    CHECK(solve(solver) == CORELAX_STATUS_UNKNOWN && !pthread_join(thread, NULL));
  }
}

static corelax_solver *_Atomic signalled;

static void on_alarm(int signal) {
  (void)signal;
  corelax_interrupt(signalled);
}

static void a_signal_handler_interrupts(corelax_solver *solver) {
  signalled = solver;
  stream_endless(stream, solver);
  CHECK(!sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm}, NULL));
  CHECK(!setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 30000}, NULL));
  CHECK(solve(solver) == CORELAX_STATUS_UNKNOWN);
}

static void no_signal_handler_is_installed(corelax_solver *solver) {
  int signals[] = {SIGINT, SIGTERM, SIGSEGV, SIGBUS, SIGABRT};
  struct sigaction action;
  add_cycle(solver, 5);
  CHECK(optimum(solver) == 3);
  for (int i = 0; i < 5; i++)
    CHECK(!sigaction(signals[i], NULL, &action) && (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN));
}

// Left to itself, CaDiCaL would trace, print, check and abort under these.
static void cadical_variables_change_and_print_nothing(corelax_solver *unused) {
  (void)unused;
  const char *names[] = {"CADICAL_API_TRACE",  "CADICALAPITRACE",     "CADICAL_CHECK",     "CADICAL_CHECKFROZEN",
                         "CADICAL_CHECKPROOF", "CADICAL_CHECKFAILED", "CADICAL_LRAT",      "CADICAL_VERBOSE",
                         "CADICAL_REPORT",     "CADICAL_ELIMINT",     "CADICAL_REDUCEINT", "CADICAL_CHRONO"};
  const char *values[] = {NULL, "1", "-2147483648", "99999999999999999999", "/no/such/file"};
  size_t name_count = sizeof names / sizeof *names;
  uint64_t ticks[5];
  FILE *output = tmpfile();
  int out = dup(1), err = dup(2);
  for (int i = 0; i < 5; i++) {
    for (size_t name = 0; values[i] && name < name_count; name++) setenv(names[name], values[i], 1);
    corelax_solver *solver = corelax_new();
    corelax_status status;
    OK(corelax_set_option(solver, "oracle", "cadical"));
    stream_pigeons(stream, solver, 5);
    dup2(fileno(output), 1), dup2(fileno(output), 2);
    corelax_error error = corelax_solve(solver, &status);
    fflush(NULL), dup2(out, 1), dup2(err, 2);
    ticks[i] = statistic(solver, "ticks");
    CHECK(!error && status == CORELAX_STATUS_UNSATISFIABLE && ticks[i] == ticks[0]);
    OK(corelax_free(solver));
  }
  for (size_t name = 0; name < name_count; name++) unsetenv(names[name]);
  CHECK(lseek(fileno(output), 0, SEEK_END) == 0 && !fclose(output) && !close(out) && !close(err));
}

RUN(solvers_on_threads_work_as_they_do_alone, a_stack_of_256_kib_is_enough, another_thread_interrupts,
    a_signal_handler_interrupts, no_signal_handler_is_installed, cadical_variables_change_and_print_nothing)
