// Corelax for C++17: a header-only wrapper over corelax.h, which describes each call in full. MIT licence.
#ifndef CORELAX_HPP
#define CORELAX_HPP

#include "corelax/expression.hpp"

#include <chrono>
#include <exception>
#include <functional>
#include <memory>
#include <string_view>

namespace corelax {

/// The best model and bound: of the last solve in a Solver, and of the running one in a Progress.
class Results {
public:
  bool value(Literal literal) const { return get<bool>(corelax_value, literal.number()); }

  std::vector<bool> values(Literals literals) const {
    auto flags = std::make_unique<bool[]>(literals.size());
    call(corelax_values, literals.numbers(), literals.size(), flags.get());
    return std::vector<bool>(flags.get(), flags.get() + literals.size());
  }

  /// The true literal of each variable from 1 to max_variable().
  std::vector<Literal> model() const {
    std::vector<Literal> literals(static_cast<std::size_t>(max_variable()));
    call(corelax_model, reinterpret_cast<std::int32_t *>(literals.data()), literals.size());
    return literals;
  }

  std::int32_t max_variable() const { return get<std::int32_t>(corelax_max_variable); }
  Cost cost() const { return get<corelax_int128>(corelax_cost128); }
  Cost lower_bound() const { return get<corelax_int128>(corelax_lower_bound128); }
  /// These two throw if the number does not fit.
  std::int64_t cost64() const { return get<std::int64_t>(corelax_cost); }
  std::int64_t lower_bound64() const { return get<std::int64_t>(corelax_lower_bound); }

protected:
  explicit Results(corelax_solver *handle) noexcept : handle_(handle) {}
  Results(const Results &) = delete;
  Results &operator=(const Results &) = delete;
  ~Results() = default;

  template <class Function, class... Arguments> void call(Function function, Arguments... arguments) const {
    if (corelax_error code = function(handle_, arguments...)) fail(code);
  }

  template <class T, class Function, class... Arguments> T get(Function function, Arguments... arguments) const {
    T result{};
    call(function, arguments..., &result);
    return result;
  }

  [[noreturn]] void fail(corelax_error code) const { throw Error(code, corelax_error_message(handle_)); }

  corelax_solver *handle_;
};

/// What a progress callback sees. It is valid only during the callback.
class Progress : public Results {
public:
  /// Whether there is a cheaper model, rather than just a higher bound.
  bool is_new_model() const noexcept { return event_ == CORELAX_EVENT_MODEL; }

private:
  friend class Solver;
  Progress(corelax_solver *handle, corelax_event event) noexcept : Results(handle), event_(event) {}
  corelax_event event_;
};

struct OptionInfo {
  std::string name, help, values;
};

/// What one strategy has done: its counted work, its time slices, and how often it improved the model and the bound.
struct StrategyStatistics {
  std::string name;
  std::uint64_t ticks, turns, models, bounds;
};

inline std::string version() { return corelax_version(); }

/// An incremental solver. It can be moved but not copied; calls on a moved-from solver throw.
class Solver : public Results {
public:
  Solver() : Results(nullptr), callbacks_(std::make_unique<Callbacks>()) {
    if (!(handle_ = corelax_new())) throw Error(CORELAX_ERROR_MEMORY, "there is no memory for a solver");
  }
  Solver(Solver &&other) noexcept
      : Results(std::exchange(other.handle_, nullptr)), callbacks_(std::move(other.callbacks_)) {}
  Solver &operator=(Solver &&other) noexcept {
    Solver old(std::move(other));
    std::swap(handle_, old.handle_);
    std::swap(callbacks_, old.callbacks_);
    return *this;
  }
  ~Solver() { corelax_free(handle_); }

  /// The C handle, which stays this object's.
  corelax_solver *handle() const noexcept { return handle_; }

  void add_clause(Literals literals) { call(corelax_add_clause, literals.numbers(), literals.size()); }
  /// Many clauses in DIMACS numbers, each ended by a 0.
  void add_clauses(const std::vector<std::int32_t> &list) { call(corelax_add_clauses, list.data(), list.size()); }
  void add(const Constraint &constraint) { linear(corelax_add_linear, constraint); }

  SoftId add_soft_clause(Literals literals, Weight weight) {
    return SoftId{get<std::uint64_t>(corelax_add_soft_clause, literals.numbers(), literals.size(), weight.value())};
  }

  std::vector<SoftId> add_soft_clauses(const std::vector<std::int32_t> &list,
                                       const std::vector<std::uint64_t> &weights) {
    std::vector<SoftId> ids(weights.size());
    auto next = get<std::uint64_t>(corelax_add_soft_clauses, list.data(), list.size(), weights.data(), weights.size());
    for (SoftId &id : ids) id = SoftId{next++};
    return ids;
  }

  SoftId add_soft(const Constraint &constraint, Weight weight) {
    std::uint64_t id = 0;
    linear(corelax_add_soft_linear, constraint, weight.value(), &id);
    return SoftId{id};
  }

  void stream(Literal literal) { call(corelax_stream_literal, literal.number()); }
  void stream(std::int64_t coefficient, Literal literal) { call(corelax_stream_term, coefficient, literal.number()); }
  void discard_stream() { call(corelax_stream_discard); }
  void end_clause() { call(corelax_end_clause); }
  void end_linear(Relation relation, std::int64_t bound) { call(corelax_end_linear, raw(relation), bound); }
  SoftId end_soft_clause(Weight weight) { return SoftId{get<std::uint64_t>(corelax_end_soft_clause, weight.value())}; }
  SoftId end_soft_linear(Relation relation, std::int64_t bound, Weight weight) {
    return SoftId{get<std::uint64_t>(corelax_end_soft_linear, raw(relation), bound, weight.value())};
  }

  void set_weight(SoftId id, Weight weight) { call(corelax_set_weight, raw(id), weight.value()); }
  std::uint64_t weight(SoftId id) const { return get<std::uint64_t>(corelax_get_weight, raw(id)); }
  /// Replaces the objective, which is minimised together with the weight of the violated soft constraints.
  void set_objective(const Expression &objective) {
    Literals literals = objective.literals();
    call(corelax_set_objective, objective.coefficients().data(), literals.numbers(), literals.size(),
         objective.constant());
  }
  void set_literal_cost(Literal literal, std::int64_t cost) { call(corelax_set_literal_cost, literal.number(), cost); }
  void set_cost_limit(Cost limit) { call(corelax_set_cost_limit128, limit.raw()); }
  void set_cost_limit64(std::int64_t limit) { call(corelax_set_cost_limit, limit); }
  void clear_cost_limit() { call(corelax_clear_cost_limit); }
  void push() { call(corelax_push); }
  void pop() { call(corelax_pop); }
  std::size_t scope_depth() const { return get<std::size_t>(corelax_scope_depth); }

  void assume(Literal literal) { call(corelax_assume, literal.number()); }
  void assume(SoftId id) { call(corelax_assume_soft, raw(id)); }
  void hint(Literal literal) { call(corelax_hint, literal.number()); }

  /// An exception from a callback stops the solve and is rethrown here. The solver stays usable.
  Status solve() {
    corelax_status status = 0;
    corelax_error code = corelax_solve(handle_, &status);
    if (callbacks_ && callbacks_->thrown) std::rethrow_exception(std::exchange(callbacks_->thrown, nullptr));
    if (code) fail(code);
    return Status{status};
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

  std::vector<SoftId> violated() const { return list<SoftId>(corelax_violated); }
  bool failed(Literal literal) const { return get<bool>(corelax_failed, literal.number()); }
  std::vector<Literal> failed_assumptions() const { return list<Literal>(corelax_failed_assumptions); }
  std::vector<SoftId> failed_softs() const { return list<SoftId>(corelax_failed_softs); }

  void set_option(const std::string &name, const std::string &value) {
    call(corelax_set_option, detail::c_string(name), detail::c_string(value));
  }
  std::string option(const std::string &name) const {
    return get<const char *>(corelax_get_option, detail::c_string(name));
  }
  std::vector<OptionInfo> options() const {
    std::vector<OptionInfo> all;
    for (std::size_t index = 0; index < corelax_option_count(); index++) {
      const char *name, *help, *values;
      call(corelax_option_info, index, &name, &help, &values);
      all.push_back({name, help, values});
    }
    return all;
  }

  /// `std::chrono::duration<double>::max()` removes the limit.
  void set_time_limit(std::chrono::duration<double> limit) { call(corelax_set_time_limit, limit.count()); }
  /// `UINT64_MAX` removes the limit.
  void set_conflict_limit(std::uint64_t conflicts) { call(corelax_set_conflict_limit, conflicts); }
  /// These three work on sets of CORELAX_TECHNIQUE_ flags.
  void enable(corelax_techniques techniques) { call(corelax_enable_techniques, techniques); }
  void disable(corelax_techniques techniques) { call(corelax_disable_techniques, techniques); }
  corelax_techniques enabled() const { return get<corelax_techniques>(corelax_enabled_techniques); }

  std::uint64_t statistic(const std::string &name) const {
    return get<std::uint64_t>(corelax_statistic, detail::c_string(name));
  }
  std::vector<std::pair<std::string, std::uint64_t>> statistics() const {
    std::vector<std::pair<std::string, std::uint64_t>> all;
    for (std::size_t index = 0; index < corelax_statistic_count(); index++) {
      const char *name = get<const char *>(corelax_statistic_name, index);
      all.emplace_back(name, statistic(name));
    }
    return all;
  }
  /// The strategies that have run, in the order of their first turns.
  std::vector<StrategyStatistics> strategies() const {
    std::vector<StrategyStatistics> all;
    for (std::size_t index = 0; index < get<std::size_t>(corelax_strategy_count); index++) {
      std::string name = get<const char *>(corelax_strategy_name, index);
      auto own = [&](const char *counter) { return statistic(name + counter); };
      all.push_back({name, own(".ticks"), own(".turns"), own(".models"), own(".bounds")});
    }
    return all;
  }

  void load(const std::string &path) { call(corelax_load, detail::c_string(path)); }
  Literal find_variable(const std::string &name) const {
    return Literal(get<std::int32_t>(corelax_find_variable, detail::c_string(name)));
  }
  std::string variable_name(Literal literal) const {
    return get<const char *>(corelax_variable_name, literal.number());
  }
  /// Returns the offset: the problem's optimum is the file's plus this.
  Cost write(const std::string &path, Format format) const {
    return get<corelax_int128>(corelax_write, detail::c_string(path), raw(format));
  }
  void start_recording(const std::string &path) { call(corelax_start_recording, detail::c_string(path)); }
  void stop_recording() { call(corelax_stop_recording); }

private:
  // On the heap, so that its address survives a move.
  struct Callbacks {
    corelax_solver *handle = nullptr;
    std::function<bool()> terminate;
    std::function<void(const Progress &)> progress;
    std::function<void(std::string_view)> log;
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

  template <class Enum> static std::underlying_type_t<Enum> raw(Enum value) noexcept {
    return static_cast<std::underlying_type_t<Enum>>(value);
  }

  template <class Function, class... Rest> void linear(Function function, const Constraint &constraint, Rest... rest) {
    Literals literals = constraint.terms_.literals();
    call(function, constraint.terms_.coefficients().data(), literals.numbers(), literals.size(),
         raw(constraint.relation_), constraint.bound_, rest...);
  }

  template <class T, class Raw>
  std::vector<T> list(corelax_error (*function)(corelax_solver *, const Raw **, std::size_t *)) const {
    const Raw *first = nullptr;
    std::vector<T> items(get<std::size_t>(function, &first));
    for (T &item : items) item = T{*first++};
    return items;
  }

  std::unique_ptr<Callbacks> callbacks_;
};

} // namespace corelax

#endif
