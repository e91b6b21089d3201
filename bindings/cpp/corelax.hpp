// Corelax for C++17: a header-only wrapper over corelax.h, which describes each call in full. MIT licence.
#ifndef CORELAX_HPP
#define CORELAX_HPP

#include "corelax/files.hpp"
#include "corelax/questions.hpp"

#include <exception>
#include <functional>
#include <memory>
#include <string_view>

namespace corelax {

inline std::string version() { return corelax_version(); }

/// An incremental solver. It can be moved and cloned; calls on a moved-from solver throw.
class Solver : public detail::Files {
public:
  Solver() : Solver(Empty{}) {
    if (!(handle_ = corelax_new())) throw Error(CORELAX_ERROR_MEMORY, "there is no memory for a solver");
  }
  Solver(Solver &&other) noexcept
      : Files(std::exchange(other.handle_, nullptr)), callbacks_(std::move(other.callbacks_)) {}
  Solver &operator=(Solver &&other) noexcept {
    Solver old(std::move(other));
    std::swap(handle_, old.handle_);
    std::swap(callbacks_, old.callbacks_);
    return *this;
  }
  ~Solver() { corelax_free(handle_); }

  /// The C handle, which stays this object's.
  corelax_solver *handle() const noexcept { return handle_; }

  /// An exception from a callback stops the solve and is rethrown here. The solver stays usable.
  Status solve() { return search(corelax_solve); }
  Status solve_assuming(Literals literals) {
    return search(corelax_solve_assuming, literals.numbers(), literals.size());
  }
  StopReason stop_reason() const { return StopReason{get<corelax_stop>(corelax_stop_reason)}; }
  /// The cost, or after maximize its negation.
  Cost objective_value() const { return get<corelax_int128>(corelax_objective_value); }

  /// Optimises the goals in order of priority.
  Optima lexicographic(const std::vector<Goal> &goals) { return optimise(corelax_lexicographic, goals); }
  Optima pareto_front(const std::vector<Goal> &goals) { return optimise(corelax_pareto_front, goals); }

  /// Lists the models of the problem as it is now. A solver has one enumeration at a time.
  Enumeration enumerate() { return call(corelax_enumerate), started(); }
  /// Each combination of values of these variables comes once, in its cheapest model.
  Enumeration enumerate(Literals projection) {
    return call(corelax_enumerate_projected, projection.numbers(), projection.size()), started();
  }

  /// After an unsatisfiable solve, a minimal set of assumptions and removable constraints that has no model.
  Explanation explain() {
    corelax_conflict conflict;
    bool is_minimal;
    finish(corelax_explain(handle_, &conflict, &is_minimal));
    return {Conflict(conflict), is_minimal};
  }

  /// The conflicts among soft constraints and terms of the objective that force the optimal cost.
  CostExplanation explain_cost() {
    corelax_status status;
    corelax_int128 bound;
    std::size_t count;
    finish(corelax_explain_cost(handle_, &status, &bound, &count));
    CostExplanation explanation{Status{status}, bound, {}};
    for (std::size_t i = 0; i < count; i++)
      explanation.conflicts.emplace_back(get<corelax_conflict>(corelax_get_conflict, i));
    return explanation;
  }

  /// Writes the problem with the last solve's assumptions, and a proof of that solve's answer, for VeriPB.
  Certified write_proof(const std::string &problem, const std::string &proof) {
    return prove(corelax_write_proof, problem, proof);
  }
  /// Writes only a proof, about the file that was loaded.
  Certified write_proof_for(const std::string &file, const std::string &proof) {
    return prove(corelax_write_proof_for, file, proof);
  }

  /// The same problem and what has been learned of it, without results or callbacks.
  Solver clone() const {
    Solver copy(Empty{});
    call(corelax_clone, &copy.handle_);
    return copy;
  }
  void save(const std::string &path) const { call(corelax_save, detail::c_string(path)); }
  std::string save_buffer() const {
    const void *bytes = nullptr;
    auto size = get<std::size_t>(corelax_save_buffer, &bytes);
    return {static_cast<const char *>(bytes), size};
  }
  static Solver restore(const std::string &path) { return restored(corelax_restore, detail::c_string(path)); }
  static Solver restore_buffer(std::string_view bytes) {
    return restored(corelax_restore_buffer, bytes.data(), bytes.size());
  }

  /// Both are safe from any thread and from a signal handler.
  void interrupt() const noexcept { corelax_interrupt(handle_); }
  void clear_interrupt() const noexcept { corelax_clear_interrupt(handle_); }

  /// Polled during a solve; true stops it. An empty function removes the callback.
  void set_terminate(std::function<bool()> callback) {
    call(corelax_set_terminate, callback ? relay_terminate : nullptr, callbacks_.get());
    callbacks_->handle = handle_;
    callbacks_->terminate = std::move(callback);
  }

  /// Called for each better model and bound. An empty function removes the callback.
  void set_progress(std::function<void(const Progress &)> callback) {
    call(corelax_set_progress, callback ? relay_progress : nullptr, callbacks_.get());
    callbacks_->handle = handle_;
    callbacks_->progress = std::move(callback);
  }

  /// Called with each line of the search log. An empty function removes the callback.
  void set_log(std::function<void(std::string_view)> callback) {
    call(corelax_set_log, callback ? relay_log : nullptr, callbacks_.get());
    callbacks_->handle = handle_;
    callbacks_->log = std::move(callback);
  }

  /// The true literal of each variable that has changed since the last solve with a model, in no particular order.
  std::vector<Literal> changed_literals() const { return list<Literal>(corelax_changed_literals); }
  std::vector<SoftId> violated() const { return list<SoftId>(corelax_violated); }
  bool failed(Literal literal) const { return get<bool>(corelax_failed, literal.number()); }
  std::vector<Literal> failed_assumptions() const { return list<Literal>(corelax_failed_assumptions); }
  std::vector<SoftId> failed_softs() const { return list<SoftId>(corelax_failed_softs); }
  std::vector<HardId> failed_hards() const { return list<HardId>(corelax_failed_hards); }

private:
  // On the heap, so that its address survives a move.
  struct Callbacks {
    corelax_solver *handle = nullptr;
    std::function<bool()> terminate;
    std::function<void(const Progress &)> progress;
    std::function<void(std::string_view)> log;
    /// Counts the enumerations, to tell the running one from those it replaced.
    std::uint64_t enumeration = 0;
    std::exception_ptr thrown;

    // An exception must not unwind through the library.
    template <class Step> void shield(Step step) noexcept {
      try {
        if (!thrown) step();
      } catch (...) {
        thrown = std::current_exception();
        corelax_interrupt(handle);
      }
    }
  };

  struct Empty {};
  explicit Solver(Empty) : Files(nullptr), callbacks_(std::make_unique<Callbacks>()) {}

  template <class Function, class... Arguments> static Solver restored(Function function, Arguments... arguments) {
    Solver solver;
    solver.call(function, arguments...);
    return solver;
  }

  // Ends a call that ran callbacks.
  void finish(corelax_error code) {
    if (callbacks_ && callbacks_->thrown) std::rethrow_exception(std::exchange(callbacks_->thrown, nullptr));
    if (code) fail(code);
  }

  template <class Function, class... Arguments> Status search(Function function, Arguments... arguments) {
    corelax_status status = 0;
    finish(function(handle_, arguments..., &status));
    return Status{status};
  }

  template <class Function> Certified prove(Function function, const std::string &problem, const std::string &proof) {
    corelax_certified parts;
    finish(function(handle_, detail::c_string(problem), detail::c_string(proof), &parts));
    return {Status{parts.status}, parts.lower_bound, parts.cost};
  }

  Solution solution(std::size_t goals) const {
    Solution found{list<Literal>(corelax_true_variables), cost(), objective_value(), {}};
    for (std::size_t i = 0; i < goals; i++) found.goal_values.push_back(get<corelax_int128>(corelax_goal_value, i));
    return found;
  }

  template <class Function> Optima optimise(Function question, const std::vector<Goal> &goals) {
    call(corelax_clear_goals);
    for (const Goal &goal : goals) call(Goal::add, &goal);
    Optima optima{search(question), {}};
    // From the last, so that the first stays chosen.
    optima.solutions.resize(get<std::size_t>(corelax_solution_count));
    for (std::size_t i = optima.solutions.size(); i-- > 0;)
      call(corelax_select_solution, i), optima.solutions[i] = solution(goals.size());
    return optima;
  }

  Enumeration started() {
    auto is_current = [this, serial = ++callbacks_->enumeration] {
      return callbacks_ && callbacks_->enumeration == serial;
    };
    std::shared_ptr<void> ender(nullptr,
                                [this, is_current](void *) { is_current() && corelax_end_enumeration(handle_); });
    return Enumeration([this, is_current, ender](Status &status) -> std::optional<Solution> {
      if (!is_current()) throw Error(CORELAX_ERROR_STATE, "the solver has moved, or has started another enumeration");
      if ((status = search(corelax_next_solution)) != Status::Optimal) return std::nullopt;
      return solution(0);
    });
  }

  static int relay_terminate(void *data) noexcept {
    auto &callbacks = *static_cast<Callbacks *>(data);
    bool stop = true;
    callbacks.shield([&] { stop = callbacks.terminate(); });
    return stop;
  }

  static void relay_progress(void *data, corelax_solver *handle, corelax_event event) noexcept {
    auto &callbacks = *static_cast<Callbacks *>(data);
    callbacks.shield([&] { callbacks.progress(Progress(handle, event)); });
  }

  static void relay_log(void *data, const char *line) noexcept {
    auto &callbacks = *static_cast<Callbacks *>(data);
    callbacks.shield([&] { callbacks.log(line); });
  }

  std::unique_ptr<Callbacks> callbacks_;
};

} // namespace corelax

#endif
