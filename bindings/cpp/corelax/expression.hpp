// Constraints written with operators. Part of corelax.hpp.
#ifndef CORELAX_EXPRESSION_HPP
#define CORELAX_EXPRESSION_HPP

#include "values.hpp"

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
  for (Literal literal : literals) total += literal;
  return total;
}

/// A linear constraint, such as `3 * x + 2 * ~y >= 4`, to be added as hard or as soft.
class Constraint {
public:
  Constraint(Expression left, Relation relation, const Expression &right)
      : terms_(std::move(left)), relation_(relation) {
    if (__builtin_sub_overflow(right.constant(), terms_.constant(), &bound_)) detail::overflow();
    for (std::size_t i = 0; i < right.literals().size(); i++) terms_ -= right.coefficients()[i] * right.literals()[i];
  }

private:
  friend class Solver;
  Expression terms_; // Its constant has moved into the bound.
  Relation relation_;
  std::int64_t bound_;
};

inline Constraint operator>=(Expression a, const Expression &b) { return {std::move(a), Relation::AtLeast, b}; }
inline Constraint operator<=(Expression a, const Expression &b) { return {std::move(a), Relation::AtMost, b}; }
inline Constraint operator==(Expression a, const Expression &b) { return {std::move(a), Relation::Equal, b}; }
inline Constraint operator!=(Expression a, const Expression &b) { return {std::move(a), Relation::NotEqual, b}; }

} // namespace corelax

#endif
