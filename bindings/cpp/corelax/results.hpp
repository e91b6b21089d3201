// What a solve has found. Part of corelax.hpp.
#ifndef CORELAX_RESULTS_HPP
#define CORELAX_RESULTS_HPP

#include "values.hpp"

#include <memory>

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

  template <class T, class Raw>
  std::vector<T> list(corelax_error (*function)(corelax_solver *, const Raw **, std::size_t *)) const {
    const Raw *first = nullptr;
    auto count = get<std::size_t>(function, &first);
    return detail::copy<T>(first, count);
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

} // namespace corelax

#endif
