// What the questions take and give. Part of corelax.hpp.
#ifndef CORELAX_QUESTIONS_HPP
#define CORELAX_QUESTIONS_HPP

#include "expression.hpp"

#include <algorithm>
#include <optional>

namespace corelax {

/// One of several things to optimise: an objective, a group of soft constraints, or both.
class Goal {
public:
  static Goal minimize(Expression objective) { return {CORELAX_MINIMIZE, std::move(objective)}; }
  static Goal maximize(Expression objective) { return {CORELAX_MAXIMIZE, std::move(objective)}; }
  /// The weight of the violated ones should be small.
  static Goal softs(const std::vector<SoftId> &ids) { return minimize({}).with_softs(ids); }
  /// The solver's own objective and all of its soft constraints.
  static Goal cost() { return {0, {}}; }

  /// The weight of each that is violated is added to a minimised objective, and taken from a maximised one.
  [[nodiscard]] Goal with_softs(const std::vector<SoftId> &ids) const {
    Goal goal = *this;
    for (SoftId id : ids) goal.softs_.push_back(detail::raw(id));
    return goal;
  }

private:
  friend class Solver;
  Goal(corelax_sense sense, Expression objective) : sense_(sense), objective_(std::move(objective)) {}

  static corelax_error add(corelax_solver *solver, const Goal *goal) {
    if (!goal->sense_) return corelax_add_cost_goal(solver);
    Literals literals = goal->objective_.literals();
    return corelax_add_goal(solver, goal->sense_, goal->objective_.coefficients().data(), literals.numbers(),
                            literals.size(), goal->objective_.constant(), goal->softs_.data(), goal->softs_.size());
  }

  /// 0 for the solver's own cost.
  corelax_sense sense_;
  Expression objective_;
  std::vector<std::uint64_t> softs_;
};

/// A model that a question found. It owns its values.
struct Solution {
  /// In ascending order.
  std::vector<Literal> true_variables;
  Cost cost, objective_value;
  /// One for each of the question's goals. That of a maximised one is not negated.
  std::vector<Cost> goal_values;

  bool value(Literal literal) const {
    auto is_lower = [](Literal a, Literal b) { return a.number() < b.number(); };
    bool is_positive = literal.number() > 0;
    return std::binary_search(true_variables.begin(), true_variables.end(), is_positive ? literal : ~literal,
                              is_lower) == is_positive;
  }
};

struct Optima {
  /// Optimal if the answer is whole. After a stop it is Feasible with solutions and Unknown without.
  Status status;
  /// For priorities, the best solution. For a front, one for each point.
  std::vector<Solution> solutions;
};

/// Things that cannot all hold, given the hard constraints that have no id.
struct Conflict {
  std::vector<Literal> literals;
  std::vector<SoftId> softs;
  std::vector<HardId> hards;

  explicit Conflict(const corelax_conflict &parts)
      : literals(detail::copy<Literal>(parts.literals, parts.literal_count)),
        softs(detail::copy<SoftId>(parts.softs, parts.soft_count)),
        hards(detail::copy<HardId>(parts.hards, parts.hard_count)) {}
};

struct Explanation {
  Conflict conflict;
  /// False only after a stop.
  bool is_minimal;
};

struct CostExplanation {
  /// Optimal if the bound is the optimum, Unsatisfiable if there is no model, and Unknown after a stop.
  Status status;
  /// Giving up a member of each conflict makes the cost at least this.
  Cost bound;
  std::vector<Conflict> conflicts;
};

/// What a proof concludes. It is less than the solve's answer if the call that wrote it was stopped.
struct Certified {
  /// Optimal or Unsatisfiable if the proof settles the problem.
  Status status;
  /// Each is 0 where the status says that there is none.
  Cost lower_bound, cost;
};

/// Solutions in order of cost, each found when the loop asks for it. Its solver must outlive it, and not move.
class Enumeration {
public:
  class iterator {
  public:
    using iterator_category = std::input_iterator_tag;
    using value_type = Solution;
    using difference_type = std::ptrdiff_t;
    using pointer = const Solution *;
    using reference = const Solution &;

    iterator() = default;
    explicit iterator(Enumeration *source) : source_(source) { ++*this; }
    reference operator*() const { return *current_; }
    pointer operator->() const { return &*current_; }
    iterator &operator++() { return current_ = source_->next(), *this; }
    iterator operator++(int) {
      iterator old = *this;
      return ++*this, old;
    }
    bool operator==(const iterator &other) const { return !current_ == !other.current_; }
    bool operator!=(const iterator &other) const { return !(*this == other); }

  private:
    Enumeration *source_ = nullptr;
    std::optional<Solution> current_;
  };

  /// Goes on where the last loop ended.
  iterator begin() { return iterator(this); }
  iterator end() { return {}; }

  /// Nothing at the end, and after a stop, when it can be asked again.
  std::optional<Solution> next() { return step_(status_); }
  /// How the last step ended: Optimal with a solution, Unsatisfiable at the end, and Unknown if it was stopped.
  Status status() const noexcept { return status_; }

private:
  friend class Solver;
  using Step = std::function<std::optional<Solution>(Status &)>;
  explicit Enumeration(Step step) : step_(std::move(step)) {}
  Step step_;
  Status status_ = Status::Unknown;
};

} // namespace corelax

#endif
