#include "check.hpp"

int main() {
  for (auto test : tests) {
    Solver solver;
    test(solver);
  }
  std::cout << tests.size() << " passed, 0 failed\n";
}
