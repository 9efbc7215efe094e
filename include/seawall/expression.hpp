#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <vector>

namespace seawall {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Who sets a variable: the planner first (x), then the adversary (u), then the planner again (y).
enum class Stage : std::uint8_t { first_stage, uncertain, recourse };

/// The values that a variable may take, as in `{.upper = 5, .integer = true}`.
struct Domain {
  double lower = 0;
  double upper = infinity;
  bool integer = false;
};

inline constexpr Domain binary{.lower = 0, .upper = 1, .integer = true};

struct ModelData;

/// A handle on a variable of a Model. Cheap to copy.
class Variable {
 public:
  [[nodiscard]] const std::string& name() const { return record_->name; }
  [[nodiscard]] Stage stage() const { return record_->stage; }
  [[nodiscard]] Domain domain() const { return record_->domain; }

 private:
  friend struct ModelData;
  struct Record {
    std::string name;
    Stage stage;
    Domain domain;
    int index;
    /// The record as it was made, where this one has another domain. Handles on either are the same variable.
    std::shared_ptr<const Record> original{};
  };
  explicit Variable(std::shared_ptr<const Record> record) : record_(std::move(record)) {}
  std::shared_ptr<const Record> record_;
};

/// A sum of a constant, variables, and products of two variables.
class Expression {
 public:
  Expression(double constant = 0) : constant_(constant) {}
  Expression(const Variable& variable) : terms_{{.variable = variable, .coefficient = 1}} {}

  Expression& operator+=(const Expression& other);
  Expression& operator-=(const Expression& other);
  /// Throws InputError if the result would multiply three variables.
  Expression& operator*=(const Expression& other);

 private:
  friend struct ModelData;
  struct Term {
    Variable variable;
    double coefficient;
  };
  struct Product {
    Variable left;
    Variable right;
    double coefficient;
  };
  void add(const Expression& other, double factor);

  double constant_ = 0;
  std::vector<Term> terms_;
  std::vector<Product> products_;
};

/// `lower <= body <= upper`. The comparison operators make one; write a range as `Constraint{1, x + y, 2}`.
struct Constraint {
  double lower;
  Expression body;
  double upper;
};

Expression operator+(Expression left, const Expression& right);
Expression operator-(Expression left, const Expression& right);
Expression operator-(const Expression& operand);
Expression operator*(Expression left, const Expression& right);
Expression operator/(Expression left, double right);

Constraint operator<=(const Expression& left, const Expression& right);
Constraint operator>=(const Expression& left, const Expression& right);
Constraint operator==(const Expression& left, const Expression& right);

Expression sum(const std::vector<Variable>& variables);
/// Throws InputError if the lengths differ.
Expression dot(const std::vector<double>& coefficients, const std::vector<Variable>& variables);

}  // namespace seawall
