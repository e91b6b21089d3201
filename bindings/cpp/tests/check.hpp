// What the C++ tests share. They are several source files, to show that the header can be included from many.
#ifndef CHECK_HPP
#define CHECK_HPP

#include <corelax.hpp>

#include <cstdlib>
#include <iostream>

using namespace corelax;

inline constexpr Literal x{1}, y{2}, z{3};
inline std::vector<void (*)(Solver &)> tests;

inline void check(bool holds, const char *text, const char *file, int line) {
  if (holds) return;
  std::cerr << file << ':' << line << ": failed: " << text << '\n';
  std::exit(1);
}

template <class Call> corelax_error error_of(Call call) {
  try {
    call();
  } catch (const Error &error) {
    return error.code();
  }
  return CORELAX_OK;
}

#define CHECK(...) check((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#define THROWS(code, ...) CHECK(error_of([&] { __VA_ARGS__; }) == CORELAX_ERROR_##code)
#define TEST(name)                                                                                                     \
  static void name(Solver &);                                                                                          \
  static const bool name##_is_listed = (tests.push_back(name), true);                                                  \
  static void name([[maybe_unused]] Solver &solver)

inline std::int64_t optimum(Solver &solver) {
  CHECK(solver.solve() == Status::Optimal && solver.cost64() == solver.lower_bound64());
  return solver.cost64();
}

// A vertex cover of a cycle in which each vertex costs 1. The optimum is half the length, rounded up.
inline void add_cycle(Solver &solver, int length) {
  for (int vertex = 1; vertex <= length; vertex++) {
    solver.add_clause({Literal(vertex), Literal(vertex % length + 1)});
    solver.add_soft_clause({~Literal(vertex)}, 1);
  }
}

#endif
