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
// The variable that says whether the trip uses the road between two towns.
static int32_t road[TOWNS][TOWNS];

static void check(corelax_error error) {
  if (!error) return;
  fprintf(stderr, "corelax: %s\n", corelax_error_message(solver));
  exit(1);
}

static bool is_used(int a, int b) {
  bool used = false;
  if (a != b) check(corelax_value(solver, road[a][b], &used));
  return used;
}

// Compares the number of used roads that lead out of a part of the towns with 2.
static void require_crossings(const bool inside[TOWNS], corelax_relation relation) {
  int32_t roads[TOWNS * TOWNS];
  size_t count = 0;
  for (int a = 0; a < TOWNS; a++)
    for (int b = 0; b < TOWNS; b++)
      if (inside[a] && !inside[b]) roads[count++] = road[a][b];
  check(
      corelax_add(solver, &(corelax_constraint){.literals = roads, .count = count, .relation = relation, .bound = 2}));
}

static void state_problem(void) {
  for (int a = 0; a < TOWNS; a++) {
    for (int b = 0; b < a; b++) {
      int blocks = abs(position[a][0] - position[b][0]) + abs(position[a][1] - position[b][1]);
      check(corelax_new_variable(solver, NULL, &road[a][b]));
      check(corelax_set_literal_cost(solver, road[a][b], blocks));
      road[b][a] = road[a][b];
    }
  }
  for (int town = 0; town < TOWNS; town++) {
    bool alone[TOWNS] = {false};
    alone[town] = true;
    require_crossings(alone, CORELAX_EQUAL);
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
    // A single round trip must leave these towns and come back.
    require_crossings(visited, CORELAX_AT_LEAST);
  }
}
