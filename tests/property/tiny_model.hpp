// Random tiny models of every class. Neither they nor the brute force use any code of the solver.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

namespace tiny {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();
inline constexpr int none = -1;

enum class Kind : std::uint8_t { x, u, y };

struct Variable {
  std::string name;
  Kind kind;
  bool integer;
  double lower;
  double upper;
  /// The file leaves the upper bound out, so that rows or costs must give one. The brute force still stops there.
  bool hides_upper = false;
};

/// `coefficient` times one variable, or two.
struct Term {
  double coefficient;
  int first;
  int second = none;
};

struct Row {
  std::vector<Term> terms;
  double lower = -unlimited;
  double upper = unlimited;
  bool in_set = false;
};

/// At most one x is continuous, and at most two u.
struct Model {
  std::vector<Variable> variables;
  std::vector<Row> rows;
  /// Always minimised; the file negates it if `maximize`.
  std::vector<Term> cost;
  double constant = 0;
  bool maximize = false;
};

enum class Recourse : std::uint8_t { linear, integer, absent };
enum class Set : std::uint8_t { polytope, integer, mixed };
enum class Dependence : std::uint8_t { fixed, right, left, continuous };

struct Class {
  Recourse recourse;
  Set set;
  Dependence dependence;
  bool products;
};

Model random_model(Class kind, std::uint32_t seed);

/// The file's rows, costs and continuous variables are the model's times these.
struct Units {
  std::vector<double> rows;
  std::vector<double> variables;
  double cost = 1;
  /// What the file gives as an upper bound where the model has none, or hides it.
  double no_bound = unlimited;
};

/// Random powers of ten, up to `decades` away from 1.
Units random_units(const Model& model, int decades, std::uint32_t seed);

std::string lp_text(const Model& model, const Units& units);

}  // namespace tiny
