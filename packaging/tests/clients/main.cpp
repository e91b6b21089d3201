#include <corelax.hpp>

#include <iostream>

int main() {
  corelax::Solver solver;
  corelax::Literal x(1), y(2);
  solver.add(3 * x + 2 * ~y >= 4);
  solver.add_soft(x <= y, 3);
  solver.solve();
  std::cout << "cost " << solver.cost() << '\n';
}
