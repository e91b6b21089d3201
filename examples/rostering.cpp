// Staff rostering with soft rules. It is planned again after each sick call, changing as little as possible, and when
// no roster is left, the solver names the rules that clash.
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
  // Whether the nurse works, for each day of the week.
  std::vector<Literal> by_day = {}, by_night = {};
};

enum Day { Mon, Tue, Wed, Thu, Fri };
const std::vector<std::string> days = {"Mon", "Tue", "Wed", "Thu", "Fri"};

class Roster {
public:
  explicit Roster(std::vector<Nurse> staff) : staff_(std::move(staff)) {
    for (Nurse &nurse : staff_) employ(nurse);
    for (int day = Mon; day <= Fri; day++) cover(day);
  }

  void plan(const std::string &title) {
    if (solver_.solve() != Status::Optimal) {
      std::cout << title << ": impossible\n";
      for (HardId id : solver_.explain().conflict.hards) std::cout << "  " << solver_.constraint_name(id) << '\n';
      return;
    }
    std::cout << title << ": cost " << solver_.cost() << '\n';
    for (const Nurse &nurse : staff_) {
      std::cout << "  " << std::left << std::setw(5) << nurse.name;
      for (int day = Mon; day <= Fri; day++)
        std::cout << (solver_.value(nurse.by_day[day]) ? " D" : solver_.value(nurse.by_night[day]) ? " N" : " .");
      std::cout << '\n';
    }
    for (SoftId id : solver_.violated()) std::cout << "  broken: " << wishes_[id] << '\n';
    // From now on, each shift that is taken away from someone costs 1.
    solver_.minimize(sum(solver_.model(), [](Literal x) { return x.number() > 0 ? !x : Expression(); }));
  }

  void report_sick(int index, Day day) {
    const Nurse &nurse = staff_[index];
    solver_.add_named(nurse.name + " is sick on " + days[day], nurse.by_day[day] + nurse.by_night[day] == 0);
  }

private:
  void prefer(const Constraint &rule, int weight, std::string text) {
    wishes_[solver_.add_soft(rule, weight)] = std::move(text);
  }

  void employ(Nurse &nurse) {
    nurse.by_day = solver_.new_variables(days.size());
    nurse.by_night = solver_.new_variables(days.size());
    for (int day = Mon; day <= Fri; day++) {
      solver_.add(Constraint::at_most(1, {nurse.by_day[day], nurse.by_night[day]}));
      if (day < Fri) solver_.add(Constraint(!nurse.by_day[day + 1]).enforced_by(nurse.by_night[day]));
    }
    Expression hours = 8 * sum(nurse.by_day) + 12 * sum(nurse.by_night);
    prefer(Constraint::between(16, hours, nurse.contract_hours), 10, nurse.name + "'s hours");
    int off = nurse.wished_day_off;
    prefer(nurse.by_day[off] + nurse.by_night[off] == 0, 3, nurse.name + "'s " + days[off] + " off");
  }

  void cover(int day) {
    solver_.add_named("two by day on " + days[day], sum(staff_, [&](auto &nurse) { return nurse.by_day[day]; }) == 2);
    solver_.add_named("one by night on " + days[day],
                      sum(staff_, [&](auto &nurse) { return nurse.by_night[day]; }) == 1);
    Expression seniors = sum(staff_, [&](auto &nurse) { return nurse.is_senior ? nurse.by_day[day] : Expression(); });
    prefer(seniors >= 1, 20, "a senior on " + days[day]);
  }

  Solver solver_;
  std::vector<Nurse> staff_;
  std::map<SoftId, std::string> wishes_;
};

} // namespace

int main() {
  Roster roster({{"Ada", true, 32, Mon},
                 {"Ben", true, 32, Fri},
                 {"Cleo", false, 28, Wed},
                 {"Dev", false, 28, Fri},
                 {"Eve", false, 20, Fri}});
  roster.plan("first plan");
  roster.report_sick(0, Tue), roster.report_sick(0, Wed);
  roster.plan("Ada is sick on Tue and Wed");
  roster.report_sick(2, Wed), roster.report_sick(3, Wed);
  roster.plan("so are Cleo and Dev on Wed");
}
