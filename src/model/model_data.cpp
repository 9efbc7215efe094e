#include "model/model_data.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "seawall/error.hpp"

namespace seawall {
namespace {

double as_bound(double value) { return std::abs(value) >= as_good_as_infinite ? value * infinity : value; }

}  // namespace

std::string located(const std::string& file, int line, const std::string& message) {
  // A message quotes the file, whose words may be of any length.
  constexpr std::size_t kept = 500;
  std::string text = message;
  if (text.size() > 3 * kept) text.replace(kept, text.size() - 2 * kept, " ... ");
  std::ranges::replace_if(text, [](char letter) { return static_cast<unsigned char>(letter) < ' '; }, ' ');
  if (file.empty()) return text;
  return line == 0 ? fmt::format("{}: {}", file, text) : fmt::format("{}:{}: {}", file, line, text);
}

void refuse_at(const std::string& file, int line, const std::string& message) {
  throw InputError(located(file, line, message));
}

void ModelRow::substitute(const Binding& binding) {
  body = compose(body, binding);
  if (condition) condition->column = binding[condition->column].terms.at(0).column;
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

void ModelData::set_domain(int column, Domain domain) {
  std::shared_ptr<const Variable::Record>& record = variables[column].record_;
  Variable::Record changed = *record;
  changed.domain = {.lower = as_bound(domain.lower), .upper = as_bound(domain.upper), .integer = domain.integer};
  if (!changed.original) changed.original = record;
  record = std::make_shared<const Variable::Record>(std::move(changed));
}

void ModelData::declare_determined(int column) {
  if (stage(column) != Stage::uncertain) {
    refuse(variable_lines[column],
           fmt::format("{} is declared determined, but is not uncertain; declare it uncertain too, or leave it out",
                       name(column)));
  }
  determined.insert(column);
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
  const auto refuse_recourse = [&](int column) {
    if (row.owner != Owner::adversary || stage(column) != Stage::recourse) return;
    refuse(row.line, fmt::format("row {} shapes the set (@set) but holds the recourse variable {}, which is chosen "
                                 "after the scenario; take {} out of the row, or the row out of the set",
                                 row.name, name(column), name(column)));
  };
  row.body.differentiate([&](int column, const Linear&) { refuse_recourse(column); });
  if (row.condition) {
    refuse_recourse(row.condition->column);
    const Domain domain = variables[row.condition->column].domain();
    if (!domain.integer || domain.lower < 0 || domain.upper > 1) {
      refuse(row.line, fmt::format("row {} is an indicator, so {} must be binary; declare it so", row.name,
                                   name(row.condition->column)));
    }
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
  const auto identity_of = [](const Variable& variable) {
    return (variable.record_->original ? variable.record_->original : variable.record_).get();
  };
  const auto column = [&](const Variable& variable) {
    const int index = variable.record_->index;
    if (std::cmp_greater_equal(index, variables.size()) || identity_of(variables[index]) != identity_of(variable)) {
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

bool ModelData::holds(const ModelRow& row, Stage wanted) const {
  const auto of_stage = [&](int column) { return stage(column) == wanted; };
  return row.body.holds(of_stage) || (row.condition && of_stage(row.condition->column));
}

}  // namespace seawall
