// Errors, literals, weights and costs. Part of corelax.hpp.
#ifndef CORELAX_VALUES_HPP
#define CORELAX_VALUES_HPP

#include <corelax.h>

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <ostream>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace corelax {

/// A rejected call, which has changed nothing.
class Error : public std::runtime_error {
public:
  Error(corelax_error code, const std::string &message) : std::runtime_error(message), code_(code) {}
  /// One of the CORELAX_ERROR_ codes.
  corelax_error code() const noexcept { return code_; }

private:
  corelax_error code_;
};

enum class Status : corelax_status {
  Unknown = CORELAX_STATUS_UNKNOWN,
  Feasible = CORELAX_STATUS_FEASIBLE,
  Unsatisfiable = CORELAX_STATUS_UNSATISFIABLE,
  Optimal = CORELAX_STATUS_OPTIMAL,
};

enum class StopReason : corelax_stop {
  None = CORELAX_STOP_NONE,
  Interrupt = CORELAX_STOP_INTERRUPT,
  Callback = CORELAX_STOP_CALLBACK,
  TimeLimit = CORELAX_STOP_TIME_LIMIT,
  ConflictLimit = CORELAX_STOP_CONFLICT_LIMIT,
  Memory = CORELAX_STOP_MEMORY,
  Target = CORELAX_STOP_TARGET,
  Gap = CORELAX_STOP_GAP,
};

enum class Relation : corelax_relation {
  AtLeast = CORELAX_AT_LEAST,
  AtMost = CORELAX_AT_MOST,
  Equal = CORELAX_EQUAL,
  NotEqual = CORELAX_NOT_EQUAL,
};

enum class Format : corelax_format {
  Wcnf = CORELAX_FORMAT_WCNF,
  Opb = CORELAX_FORMAT_OPB,
  Wbo = CORELAX_FORMAT_WBO,
  Cnf = CORELAX_FORMAT_CNF,
};

/// Names a soft constraint.
enum class SoftId : std::uint64_t {};
/// Names a hard constraint that can be removed.
enum class HardId : std::uint64_t {};

/// A variable or its negation, numbered as in DIMACS. `~x` and `!x` negate.
class Literal {
public:
  /// Not a literal: a solver rejects it.
  constexpr Literal() noexcept = default;
  constexpr explicit Literal(std::int32_t number) noexcept : number_(number) {}
  constexpr std::int32_t number() const noexcept { return number_; }
  constexpr Literal operator~() const noexcept { return Literal(number_ == INT32_MIN ? number_ : -number_); }
  constexpr Literal operator!() const noexcept { return ~*this; }

private:
  std::int32_t number_ = 0;
};

/// `x == y` or `x != y`. As a `bool` it compares the literals themselves, and as a Constraint their values.
struct LiteralComparison {
  Literal left, right;
  Relation relation;
  constexpr operator bool() const noexcept {
    return (left.number() == right.number()) == (relation == Relation::Equal);
  }
};

constexpr LiteralComparison operator==(Literal a, Literal b) noexcept { return {a, b, Relation::Equal}; }
constexpr LiteralComparison operator!=(Literal a, Literal b) noexcept { return {a, b, Relation::NotEqual}; }

// The printers are templates, so that a program's own take precedence.
template <class Traits> auto &operator<<(std::basic_ostream<char, Traits> &out, Literal literal) {
  auto number = static_cast<std::int64_t>(literal.number());
  return out << (number < 0 ? "~x" + std::to_string(-number) : "x" + std::to_string(number));
}

template <class Traits> auto &operator<<(std::basic_ostream<char, Traits> &out, Status status) {
  const char *names[] = {"unknown", "feasible", "unsatisfiable", "optimal"};
  return out << names[static_cast<unsigned>(status) / 10 % 4];
}

template <class Traits> auto &operator<<(std::basic_ostream<char, Traits> &out, SoftId id) {
  return out << static_cast<std::uint64_t>(id);
}

template <class Traits> auto &operator<<(std::basic_ostream<char, Traits> &out, HardId id) {
  return out << static_cast<std::uint64_t>(id);
}

namespace detail {

// Keeps `0.5 * x` from compiling rather than from being rounded.
template <class T>
using IfInteger = std::enable_if_t<std::is_integral_v<T> && !std::is_same_v<T, bool> && sizeof(T) <= 8, int>;

[[noreturn]] inline void overflow() { throw Error(CORELAX_ERROR_OVERFLOW, "a number does not fit 64 bits"); }

template <class A, class B> std::int64_t multiply(A a, B b) {
  std::int64_t product;
  if (__builtin_mul_overflow(a, b, &product)) overflow();
  return product;
}

inline const char *c_string(const std::string &text) {
  if (text.find('\0') != std::string::npos) throw Error(CORELAX_ERROR_ARGUMENT, "a string holds a zero byte");
  return text.c_str();
}

template <class Enum> std::underlying_type_t<Enum> raw(Enum value) noexcept {
  return static_cast<std::underlying_type_t<Enum>>(value);
}

template <class T, class Raw> std::vector<T> copy(const Raw *first, std::size_t count) {
  std::vector<T> items(count);
  for (T &item : items) item = T{*first++};
  return items;
}

} // namespace detail

/// A view of literals as an argument: a braced list or a vector, of literals or of DIMACS numbers, or a pointer and a
/// length. It owns nothing.
class Literals {
public:
  Literals() noexcept : Literals(nullptr, 0) {}
  Literals(const Literal *first, std::size_t count) noexcept : first_(first), count_(count) {}
  Literals(std::initializer_list<Literal> list) noexcept : Literals(list.begin(), list.size()) {}
  Literals(const std::vector<Literal> &list) noexcept : Literals(list.data(), list.size()) {}
  Literals(std::initializer_list<std::int32_t> list) noexcept : Literals(from(list.begin()), list.size()) {}
  Literals(const std::vector<std::int32_t> &list) noexcept : Literals(from(list.data()), list.size()) {}
  const Literal *begin() const noexcept { return first_; }
  const Literal *end() const noexcept { return first_ + count_; }
  std::size_t size() const noexcept { return count_; }
  const std::int32_t *numbers() const noexcept { return reinterpret_cast<const std::int32_t *>(first_); }

private:
  static_assert(std::is_standard_layout_v<Literal> && sizeof(Literal) == sizeof(std::int32_t));
  static const Literal *from(const std::int32_t *numbers) noexcept {
    return reinterpret_cast<const Literal *>(numbers);
  }
  const Literal *first_;
  std::size_t count_;
};

/// The weight of a soft constraint. It converts from any integer, and throws rather than wrap a negative one.
class Weight {
public:
  template <class T, detail::IfInteger<T> = 0> Weight(T weight) : value_(static_cast<std::uint64_t>(weight)) {
    if constexpr (std::is_signed_v<T>) {
      if (weight < 0) throw Error(CORELAX_ERROR_ARGUMENT, "the weight " + std::to_string(weight) + " is negative");
    }
  }
  std::uint64_t value() const noexcept { return value_; }

private:
  std::uint64_t value_;
};

/// An exact cost of up to 127 bits. It compares with integers and prints in decimal.
class Cost {
public:
  constexpr Cost(corelax_int128 value = {}) noexcept : value_(value) {}
  template <class T, detail::IfInteger<T> = 0>
  constexpr Cost(T value) noexcept : value_{static_cast<std::uint64_t>(value), value > 0 || value == 0 ? 0 : -1} {}
  constexpr corelax_int128 raw() const noexcept { return value_; }

  std::string to_string() const {
    char text[CORELAX_INT128_TEXT_SIZE];
    corelax_int128_text(value_, text, sizeof text);
    return text;
  }

  friend bool operator==(Cost a, Cost b) noexcept { return a.key() == b.key(); }
  friend bool operator!=(Cost a, Cost b) noexcept { return a.key() != b.key(); }
  friend bool operator<(Cost a, Cost b) noexcept { return a.key() < b.key(); }
  friend bool operator>(Cost a, Cost b) noexcept { return a.key() > b.key(); }
  friend bool operator<=(Cost a, Cost b) noexcept { return a.key() <= b.key(); }
  friend bool operator>=(Cost a, Cost b) noexcept { return a.key() >= b.key(); }
  friend std::ostream &operator<<(std::ostream &out, Cost cost) { return out << cost.to_string(); }

private:
  std::pair<std::int64_t, std::uint64_t> key() const noexcept { return {value_.high, value_.low}; }
  corelax_int128 value_;
};

} // namespace corelax

template <> struct std::hash<corelax::Literal> {
  std::size_t operator()(corelax::Literal literal) const noexcept {
    return std::hash<std::int32_t>()(literal.number());
  }
};

#endif
