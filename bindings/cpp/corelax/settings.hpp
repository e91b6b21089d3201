// Options, limits and statistics. Part of corelax.hpp.
#ifndef CORELAX_SETTINGS_HPP
#define CORELAX_SETTINGS_HPP

#include "editor.hpp"

#include <chrono>
#include <cmath>

namespace corelax {

struct OptionInfo {
  std::string name, help, values;
};

/// What one strategy has done: its counted work, its time slices, and how often it improved the model and the bound.
struct StrategyStatistics {
  std::string name;
  std::uint64_t ticks, turns, models, bounds;
};

namespace detail {

/// The part of Solver that sets and counts.
class Settings : public Editor {
public:
  void set_option(const std::string &name, const std::string &value) {
    call(corelax_set_option, c_string(name), c_string(value));
  }
  std::string option(const std::string &name) const { return get<const char *>(corelax_get_option, c_string(name)); }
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
  /// A solve ends at a model whose objective value is this or better. The option's value "none" removes each of these.
  void set_target(Cost target) { set_option("target", target.to_string()); }
  void set_absolute_gap(Cost gap) { set_option("absolute-gap", gap.to_string()); }
  void set_relative_gap(double gap) {
    // A decimal point would depend on the locale.
    set_option("relative-gap",
               gap >= 0 && gap <= 1e6 ? std::to_string(std::llround(gap * 1e9)) + "e-9" : std::to_string(gap));
  }
  /// These three work on sets of CORELAX_TECHNIQUE_ flags.
  void enable(corelax_techniques techniques) { call(corelax_enable_techniques, techniques); }
  void disable(corelax_techniques techniques) { call(corelax_disable_techniques, techniques); }
  corelax_techniques enabled() const { return get<corelax_techniques>(corelax_enabled_techniques); }

  std::uint64_t statistic(const std::string &name) const {
    return get<std::uint64_t>(corelax_statistic, c_string(name));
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

protected:
  using Editor::Editor;
  ~Settings() = default;
};

} // namespace detail
} // namespace corelax

#endif
