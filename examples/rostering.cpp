// Staff rostering with soft rules, planned once and then again after a sick call, changing as little as possible.
//
//   c++ -std=c++17 rostering.cpp $(pkg-config --cflags --libs corelax) && ./a.out
#include <corelax.hpp>

#include <iomanip>
#include <iostream>
#include <map>

using namespace corelax;

namespace {

struct Nurse {
  std::string name;
  bool is_senior;
  int contract_hours;
  int wished_day_off;
};

enum Shift { Day, Night };

const std::vector<Nurse> staff = {
    {"Ada", true, 32, 0}, {"Ben", true, 32, 4}, {"Cleo", false, 28, 2}, {"Dev", false, 28, 4}, {"Eve", false, 20, 4}};
const std::vector<std::string> days = {"Mon", "Tue", "Wed", "Thu", "Fri"};
const int staff_count = static_cast<int>(staff.size()), day_count = static_cast<int>(days.size());

Literal works(int nurse, int day, Shift shift) { return Literal(1 + (nurse * day_count + day) * 2 + shift); }
Expression shifts(int nurse, int day) { return works(nurse, day, Day) + works(nurse, day, Night); }

class Roster {
public:
  Roster() {
    for (int day = 0; day < day_count; day++) cover(day);
    for (int nurse = 0; nurse < staff_count; nurse++) protect(nurse);
  }

  // Returns false if no roster meets the hard rules.
  bool plan(const std::string &title) {
    if (solver_.solve() != Status::Optimal) return false;
    std::cout << title << ": cost " << solver_.cost() << '\n';
    for (int nurse = 0; nurse < staff_count; nurse++) {
      std::cout << "  " << std::left << std::setw(5) << staff[nurse].name;
      for (int day = 0; day < day_count; day++)
        std::cout << (solver_.value(works(nurse, day, Day))     ? " D"
                      : solver_.value(works(nurse, day, Night)) ? " N"
                                                                : " .");
      std::cout << '\n';
    }
    for (SoftId id : solver_.violated()) std::cout << "  broken: " << rules_[id] << '\n';
    return true;
  }

  // From now on, each shift that is taken away from someone costs 1.
  void publish() {
    Expression changes;
    for (Literal literal : solver_.model())
      if (literal.number() > 0) changes += ~literal;
    solver_.set_objective(changes);
  }

  void report_sick(int nurse, int first_day, int last_day) {
    for (int day = first_day; day <= last_day; day++) solver_.add(shifts(nurse, day) == 0);
  }

private:
  void prefer(const Constraint &rule, int weight, std::string text) {
    rules_[solver_.add_soft(rule, weight)] = std::move(text);
  }

  void cover(int day) {
    Expression by_day, by_night, seniors;
    for (int nurse = 0; nurse < staff_count; nurse++) {
      by_day += works(nurse, day, Day);
      by_night += works(nurse, day, Night);
      if (staff[nurse].is_senior) seniors += works(nurse, day, Day);
    }
    solver_.add(by_day == 2);
    solver_.add(by_night == 1);
    prefer(seniors >= 1, 20, "a senior on " + days[day]);
  }

  void protect(int nurse) {
    const Nurse &person = staff[nurse];
    Expression hours;
    for (int day = 0; day < day_count; day++) {
      solver_.add(shifts(nurse, day) <= 1);
      if (day > 0) solver_.add_clause({~works(nurse, day - 1, Night), ~works(nurse, day, Day)});
      hours += 8 * works(nurse, day, Day) + 12 * works(nurse, day, Night);
    }
    prefer(hours <= person.contract_hours, 10, person.name + "'s hours");
    prefer(shifts(nurse, person.wished_day_off) == 0, 3, person.name + "'s " + days[person.wished_day_off] + " off");
  }

  Solver solver_;
  std::map<SoftId, std::string> rules_;
};

} // namespace

int main() {
  Roster roster;
  if (!roster.plan("first plan")) return 1;
  roster.publish();
  roster.report_sick(0, 1, 2);
  return roster.plan("Ada is sick on Tue and Wed") ? 0 : 1;
}
