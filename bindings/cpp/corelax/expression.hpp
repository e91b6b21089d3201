// Constraints written with operators. Part of corelax.hpp.
#ifndef CORELAX_EXPRESSION_HPP
#define CORELAX_EXPRESSION_HPP

#include "values.hpp"

#include <iterator>

namespace corelax {

/// A linear sum of literals and a constant, such as `3 * x + 2 * ~y - 1`. Arithmetic past 64 bits throws.
class Expression {
public:
  Expression() = default;
  Expression(Literal literal) : coefficients_{1}, literals_{literal} {}
  template <class T, detail::IfInteger<T> = 0> Expression(T constant) : constant_(detail::multiply(constant, 1)) {}

  Expression &operator+=(const Expression &other) {
    std::int64_t constant;
    if (__builtin_add_overflow(constant_, other.constant_, &constant)) detail::overflow();
    // By index, because `other` may be this expression.
    for (std::size_t i = 0, count = other.literals_.size(); i < count; i++) {
      coefficients_.push_back(other.coefficients_[i]);
      literals_.push_back(other.literals_[i]);
    }
    constant_ = constant;
    return *this;
  }

  Expression &operator-=(const Expression &other) { return *this += other.times(-1); }

  template <class T, detail::IfInteger<T> = 0> Expression times(T factor) const {
    Expression product = *this;
    for (auto &coefficient : product.coefficients_) coefficient = detail::multiply(coefficient, factor);
    product.constant_ = detail::multiply(constant_, factor);
    return product;
  }

  const std::vector<std::int64_t> &coefficients() const noexcept { return coefficients_; }
  const std::vector<Literal> &literals() const noexcept { return literals_; }
  std::int64_t constant() const noexcept { return constant_; }

private:
  std::vector<std::int64_t> coefficients_;
  std::vector<Literal> literals_;
  std::int64_t constant_ = 0;
};

inline Expression operator+(Expression a, const Expression &b) { return std::move(a += b); }
inline Expression operator-(Expression a, const Expression &b) { return std::move(a -= b); }
inline Expression operator-(const Expression &a) { return a.times(-1); }
template <class T, detail::IfInteger<T> = 0> Expression operator*(T a, const Expression &b) { return b.times(a); }
template <class T, detail::IfInteger<T> = 0> Expression operator*(const Expression &a, T b) { return a.times(b); }

/// How many of the literals are true.
inline Expression sum(Literals literals) {
  Expression total;
  for (std::size_t i = 0; i < literals.size(); i++) total += Literal(literals.numbers()[i]);
  return total;
}

/// The sum of what `term` makes of each element of a range.
template <class Range, class Term>
auto sum(Range &&range, Term term) -> decltype(Expression(term(*std::begin(range)))) {
  Expression total;
  for (auto &&element : range) total += term(element);
  return total;
}

/// The sum of a range of literals or of expressions.
template <class Range, class Element = std::decay_t<decltype(*std::begin(std::declval<Range &>()))>,
          std::enable_if_t<std::is_same_v<Element, Literal> || std::is_same_v<Element, Expression>, int> = 0>
Expression sum(Range &&range) {
  return sum(range, [](const Element &element) { return element; });
}

template <class Traits> auto &operator<<(std::basic_ostream<char, Traits> &out, const Expression &expression) {
  const char *space = "";
  auto number = [&](std::int64_t value) { out << std::exchange(space, " ") << (value < 0 ? "" : "+") << value; };
  for (std::size_t i = 0; i < expression.literals().size(); i++) {
    number(expression.coefficients()[i]);
    out << ' ' << expression.literals()[i];
  }
  if (expression.constant() || expression.literals().empty()) number(expression.constant());
  return out;
}

/// A linear constraint, such as `3 * x + 2 * ~y >= 4`, to be added as hard or as soft. A literal alone must be true.
class Constraint {
public:
  Constraint(Expression left, Relation relation, const Expression &right)
      : terms_(std::move(left)), relation_(detail::raw(relation)), bound_(less_constant(right.constant())) {
    for (std::size_t i = 0; i < right.literals().size(); i++) terms_ -= right.coefficients()[i] * right.literals()[i];
  }
  Constraint(LiteralComparison comparison) : Constraint(comparison.left, comparison.relation, comparison.right) {}
  Constraint(Literal literal) : Constraint(literal, Relation::AtLeast, 1) {}

  static Constraint clause(Literals literals) { return at_least(1, literals); }
  static Constraint at_least(std::int64_t count, Literals literals) {
    return {sum(literals), Relation::AtLeast, count};
  }
  static Constraint at_most(std::int64_t count, Literals literals) { return {sum(literals), Relation::AtMost, count}; }
  static Constraint exactly(std::int64_t count, Literals literals) { return {sum(literals), Relation::Equal, count}; }

  /// `least <= expression <= most`
  static Constraint between(std::int64_t least, Expression expression, std::int64_t most) {
    Constraint range(std::move(expression), Relation::AtLeast, least);
    range.relation_ = CORELAX_BETWEEN;
    range.upper_bound_ = range.less_constant(most);
    return range;
  }

  /// This constraint holds if the literal is true. A constraint takes one such literal.
  [[nodiscard]] Constraint enforced_by(Literal literal) const { return with(&Constraint::enforced_by_, literal); }
  /// This constraint holds if the literal is true, and is violated if it is false. The result may still be enforced.
  [[nodiscard]] Constraint equivalent_to(Literal literal) const { return with(&Constraint::equivalent_to_, literal); }

  /// As the C API takes it. It points into this object.
  corelax_constraint raw() const noexcept {
    Literals literals = terms_.literals();
    return {literals.numbers(), literals.size(), terms_.coefficients().data(), relation_, bound_, upper_bound_,
            equivalent_to_,     enforced_by_};
  }

  template <class Traits> friend auto &operator<<(std::basic_ostream<char, Traits> &out, const Constraint &constraint) {
    const char *relations[] = {" >= ", " <= ", " == ", " != ", " <= "};
    bool is_range = constraint.relation_ == CORELAX_BETWEEN;
    if (constraint.enforced_by_) out << Literal(constraint.enforced_by_) << " ==> ";
    if (constraint.equivalent_to_) out << Literal(constraint.equivalent_to_) << " <==> ";
    if (is_range) out << constraint.bound_ << " <= ";
    out << constraint.terms_ - constraint.terms_.constant()
        << relations[static_cast<unsigned>(constraint.relation_ - 1) % 5];
    return out << (is_range ? constraint.upper_bound_ : constraint.bound_);
  }

private:
  std::int64_t less_constant(std::int64_t bound) const {
    if (__builtin_sub_overflow(bound, terms_.constant(), &bound)) detail::overflow();
    return bound;
  }

  Constraint with(std::int32_t Constraint::*condition, Literal literal) const {
    if (!literal.number()) throw Error(CORELAX_ERROR_LITERAL, "0 is not a literal");
    if (enforced_by_ || this->*condition)
      throw Error(CORELAX_ERROR_ARGUMENT, "the constraint already depends on a literal");
    Constraint copy = *this;
    copy.*condition = literal.number();
    return copy;
  }

  Expression terms_; // Its constant has moved into the bounds.
  corelax_relation relation_;
  std::int64_t bound_, upper_bound_ = 0;
  std::int32_t equivalent_to_ = 0, enforced_by_ = 0;
};

inline Constraint operator>=(Expression a, const Expression &b) { return {std::move(a), Relation::AtLeast, b}; }
inline Constraint operator<=(Expression a, const Expression &b) { return {std::move(a), Relation::AtMost, b}; }
inline Constraint operator==(Expression a, const Expression &b) { return {std::move(a), Relation::Equal, b}; }
inline Constraint operator!=(Expression a, const Expression &b) { return {std::move(a), Relation::NotEqual, b}; }

} // namespace corelax

#endif
