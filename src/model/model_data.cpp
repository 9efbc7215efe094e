#include "model/model_data.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "seawall/error.hpp"

namespace seawall {
namespace {

// Modelling tools write an absent bound as 1e20 or 1e30.
constexpr double as_good_as_infinite = 1e20;

double as_bound(double value) { return std::abs(value) >= as_good_as_infinite ? value * infinity : value; }

}  // namespace

void refuse_at(const std::string& file, int line, const std::string& message) {
  if (file.empty()) throw InputError(message);
  throw InputError(line == 0 ? fmt::format("{}: {}", file, message) : fmt::format("{}:{}: {}", file, line, message));
}

std::string to_string(Stage stage) {
  if (stage == Stage::first_stage) return "first-stage";
  return stage == Stage::uncertain ? "uncertain" : "recourse";
}

void ModelData::refuse(int line, const std::string& message) const { refuse_at(file, line, message); }

Variable ModelData::add_variable(const std::string& name, Stage stage, Domain domain, int line) {
  domain.lower = as_bound(domain.lower);
  domain.upper = as_bound(domain.upper);
  if (name.empty()) refuse(line, "a variable has no name; give it one, since results are keyed by name");
  if (!(domain.lower <= domain.upper) || domain.lower == infinity || domain.upper == -infinity) {
    refuse(line, fmt::format("the bounds of {}, from {} to {}, leave it no value; mend them (a lower bound is 0 "
                             "unless it is given)",
                             name, domain.lower, domain.upper));
  }
  const int index = static_cast<int>(variables.size());
  if (!column_by_name.emplace(name, index).second) {
    refuse(line, fmt::format("there is already a variable named {}; give each its own name", name));
  }
  variables.push_back(Variable(std::make_shared<const Variable::Record>(
      Variable::Record{.name = name, .stage = stage, .domain = domain, .index = index})));
  variable_lines.push_back(line);
  return variables.back();
}

void ModelData::check_numbers(const ModelRow& row) const {
  const auto usable = [](const auto& term) { return std::abs(term.coefficient) < as_good_as_infinite; };
  if (!std::ranges::all_of(row.body.linear.terms, usable) || !std::ranges::all_of(row.body.products, usable) ||
      !std::isfinite(row.body.linear.constant) || std::isnan(row.lower) || std::isnan(row.upper)) {
    refuse(row.line, fmt::format("{} holds a number that is infinite or not a number; keep coefficients below {:g}",
                                 row.name, as_good_as_infinite));
  }
}

void ModelData::add_row(ModelRow row) {
  if (row.name.empty()) row.name = fmt::format("R{}", rows.size() + 1);
  row.body.compact();
  // An infinite constant is a side that says nothing, as in `x <= infinity`.
  const double constant = std::exchange(row.body.linear.constant, 0);
  if (!std::isinf(row.lower)) row.lower = as_bound(row.lower - constant);
  if (!std::isinf(row.upper)) row.upper = as_bound(row.upper - constant);
  check_numbers(row);
  if (row.lower == infinity || row.upper == -infinity) {
    refuse(row.line, fmt::format("row {} can never hold, because of its infinite side; mend that side", row.name));
  }
  if (row.owner == Owner::adversary) {
    row.body.differentiate([&](int column, const Linear&) {
      if (stage(column) != Stage::recourse) return;
      refuse(row.line, fmt::format("row {} shapes the set (@set) but holds the recourse variable {}, which is chosen "
                                   "after the scenario; take {} out of the row, or the row out of the set",
                                   row.name, name(column), name(column)));
    });
  }
  rows.push_back(std::move(row));
}

void ModelData::set_objective(ModelRow row, bool maximize) {
  row.body.compact();
  check_numbers(row);
  objective = std::move(row);
  maximizes = maximize;
}

Bilinear ModelData::columns_of(const Expression& expression) const {
  const auto column = [&](const Variable& variable) {
    const int index = variable.record_->index;
    if (std::cmp_greater_equal(index, variables.size()) || variables[index].record_ != variable.record_) {
      refuse(0, fmt::format("{} is a variable of another model; use this model's own", variable.name()));
    }
    return index;
  };
  Bilinear body(expression.constant_);
  for (const auto& term : expression.terms_) {
    body.linear.terms.push_back({.column = column(term.variable), .coefficient = term.coefficient});
  }
  for (const auto& term : expression.products_) {
    body.products.push_back({.left = column(term.left), .right = column(term.right), .coefficient = term.coefficient});
  }
  return body;
}

bool ModelData::holds(const Bilinear& body, Stage wanted) const {
  return body.holds([&](int column) { return stage(column) == wanted; });
}

}  // namespace seawall
