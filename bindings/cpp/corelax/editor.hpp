// The calls that state a problem. Part of corelax.hpp.
#ifndef CORELAX_EDITOR_HPP
#define CORELAX_EDITOR_HPP

#include "expression.hpp"
#include "results.hpp"

namespace corelax {

namespace detail {

/// The part of Solver that edits.
class Editor : public Results {
public:
  /// A variable above all that the solver has met. With a name, find_variable and later files find it.
  Literal new_variable() { return Literal(get<std::int32_t>(corelax_new_variable, nullptr)); }
  Literal new_variable(const std::string &name) {
    return Literal(get<std::int32_t>(corelax_new_variable, c_string(name)));
  }
  std::vector<Literal> new_variables(std::size_t count) {
    std::vector<Literal> variables(count);
    for (Literal &variable : variables) variable = new_variable();
    return variables;
  }

  void add_clause(Literals literals) { call(corelax_add_clause, literals.numbers(), literals.size()); }
  /// Many clauses in DIMACS numbers, each ended by a 0.
  void add_clauses(const std::vector<std::int32_t> &list) { call(corelax_add_clauses, list.data(), list.size()); }
  void add(const Constraint &constraint) { add_with(corelax_add_linear, corelax_add, constraint); }

  /// A hard constraint that can be removed, and that an explanation can blame.
  HardId add_removable(const Constraint &constraint) { return add_named("", constraint); }
  HardId add_named(const std::string &name, const Constraint &constraint) {
    corelax_constraint parts = constraint.raw();
    return HardId{get<std::uint64_t>(corelax_add_removable, &parts, c_string(name))};
  }
  void remove(HardId id) { call(corelax_remove, raw(id)); }
  std::string constraint_name(HardId id) const { return get<const char *>(corelax_constraint_name, raw(id)); }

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
    add_with(corelax_add_soft_linear, corelax_add_soft, constraint, weight.value(), &id);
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
  void set_objective(const Expression &objective) { pass(corelax_set_objective, objective); }
  void minimize(const Expression &objective) { set_objective(objective); }
  /// Costs and bounds are then those of the negation, and objective_value has your sign.
  void maximize(const Expression &objective) { pass(corelax_maximize, objective); }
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

protected:
  using Results::Results;
  ~Editor() = default;

private:
  template <class Function> void pass(Function function, const Expression &objective) {
    Literals literals = objective.literals();
    call(function, objective.coefficients().data(), literals.numbers(), literals.size(), objective.constant());
  }

  template <class Linear, class General, class... Rest>
  void add_with(Linear linear, General general, const Constraint &constraint, Rest... rest) {
    corelax_constraint parts = constraint.raw();
    if (parts.relation == CORELAX_BETWEEN || parts.equivalent_to || parts.enforced_by)
      return call(general, &parts, rest...);
    call(linear, parts.coefficients, parts.literals, parts.count, parts.relation, parts.bound, rest...);
  }
};

} // namespace detail
} // namespace corelax

#endif
