// A refinement loop: the shortest round trip through some towns, with the rule against separate loops added only where
// an optimum breaks it. Each solve builds on the last.
//
//   cc refinement.c $(pkg-config --cflags --libs corelax) && ./a.out
#include <corelax.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { TOWNS = 9 };
static const int position[TOWNS][2] = {{0, 0}, {2, 1}, {1, 3}, {9, 0}, {11, 2}, {8, 3}, {4, 9}, {6, 8}, {5, 11}};

static corelax_solver *solver;

static void check(corelax_error error) {
  if (!error) return;
  fprintf(stderr, "corelax: %s\n", corelax_error_message(solver));
  exit(1);
}

// The variable that says whether the trip uses the road between two towns.
static int32_t road(int a, int b) { return a < b ? a * TOWNS + b : b * TOWNS + a; }

static bool is_used(int a, int b) {
  bool used = false;
  if (a != b) check(corelax_value(solver, road(a, b), &used));
  return used;
}

static void state_problem(void) {
  for (int a = 0; a < TOWNS; a++) {
    for (int b = 0; b < TOWNS; b++) {
      if (a == b) continue;
      int blocks = abs(position[a][0] - position[b][0]) + abs(position[a][1] - position[b][1]);
      check(corelax_set_literal_cost(solver, road(a, b), blocks));
      check(corelax_stream_literal(solver, road(a, b)));
    }
    check(corelax_end_linear(solver, CORELAX_EQUAL, 2));
  }
}

// Marks the towns on the model's loop through town 0, and returns how many there are.
static int follow_loop(bool visited[TOWNS]) {
  int count = 0;
  for (int town = 0; town < TOWNS; count++) {
    visited[town] = true;
    int next = 0;
    while (next < TOWNS && (visited[next] || !is_used(town, next))) next++;
    town = next;
  }
  return count;
}

// A single round trip must leave any part of the towns and come back.
static void require_way_out(const bool inside[TOWNS]) {
  for (int a = 0; a < TOWNS; a++)
    for (int b = 0; b < TOWNS; b++)
      if (inside[a] && !inside[b]) check(corelax_stream_literal(solver, road(a, b)));
  check(corelax_end_linear(solver, CORELAX_AT_LEAST, 2));
}

int main(void) {
  solver = corelax_new();
  state_problem();
  for (;;) {
    corelax_status status;
    int64_t length;
    bool visited[TOWNS] = {false};
    check(corelax_solve(solver, &status));
    check(corelax_cost(solver, &length));
    int count = follow_loop(visited);
    if (count == TOWNS) {
      printf("shortest round trip: %" PRId64 "\n", length);
      return corelax_free(solver);
    }
    printf("length %" PRId64 ", but a loop of only %d towns\n", length, count);
    require_way_out(visited);
  }
}
