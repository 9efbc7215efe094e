#include "tasks/audit.hpp"

#include <fmt/format.h>

#include <array>

#include "model/model_parts.hpp"

namespace seawall {
namespace {

// Of the largest term, or of 1.
constexpr double allowed_miss = 1e-6;
// A result rounds its values by this share.
constexpr double shown_digits = 1e-13;

// A row's body at a point. Terms in integers are exact, and are summed apart: so a big-M widens no tolerance.
struct Activity {
  void add(double term, bool is_exact) {
    (is_exact ? exact : rest) += term;
    double& largest = is_exact ? largest_exact : largest_of_rest;
    largest = std::max(largest, std::abs(term));
    sum_of_sizes += std::abs(term);
  }
  [[nodiscard]] double above(double side) const { return static_cast<double>(exact - side + rest); }
  [[nodiscard]] double tolerance(double side) const {
    const double size = std::max({1.0, largest_of_rest, static_cast<double>(std::abs(exact - side))});
    return allowed_miss * size + 1e-14 * largest_exact;
  }

  long double exact = 0;
  long double rest = 0;
  double largest_exact = 0;
  double largest_of_rest = 0;
  double sum_of_sizes = 0;
};

class Auditor {
 public:
  /// A variable with no value is NaN, so that its rows compare as met.
  Auditor(const ModelData& model, const std::array<const Values*, 3>& stages, Stage first_found)
      : model_(&model), first_found_(first_found), point_(model.variables.size(), std::nan("")) {
    for (const Values* values : stages) {
      for (const auto& [name, value] : *values) {
        const int column = model.column_by_name.at(name);
        check_domain(column, point_[column] = value);
      }
    }
    for (const ModelRow& row : model.rows) check_row(row);
  }

  [[nodiscard]] std::optional<double> objective() const {
    if (std::ranges::any_of(point_, [](double value) { return std::isnan(value); })) return std::nullopt;
    return activity_of(model_->objective.body).above(0);
  }

  void check_cost(double guarantee) {
    const Activity cost = activity_of(model_->objective.body);
    const double excess = (model_->maximizes ? -1 : 1) * cost.above(guarantee);
    // Terms that cancel widen it only by their rounding.
    const double tolerance = allowed_miss * (1 + std::abs(guarantee)) + shown_digits * cost.sum_of_sizes;
    if (!(excess > tolerance) || findings.fault) return;
    findings.fault = {
        .words = fmt::format("the objective is {:g} worse than the guarantee at the values found", excess),
        .line = model_->objective.line};
  }

  Audit findings;

 private:
  [[nodiscard]] Activity activity_of(const Bilinear& body) const {
    const auto is_integer = [&](int column) { return model_->variables[column].domain().integer; };
    Activity activity;
    activity.add(body.linear.constant, true);
    for (const auto& [column, factor] : body.linear.terms) activity.add(factor * point_[column], is_integer(column));
    for (const auto& [left, right, factor] : body.products) {
      activity.add(factor * point_[left] * point_[right], is_integer(left) && is_integer(right));
    }
    return activity;
  }

  // Returns whether the miss is the first fault.
  bool note(double miss, double tolerance, Stage stage) {
    if (std::isnan(miss)) return false;
    findings.violation = std::max({0.0, findings.violation.value_or(0), miss});
    return miss > tolerance && stage >= first_found_ && !findings.fault;
  }

  void check_domain(int column, double value) {
    const auto [lower, upper, integer] = model_->variables[column].domain();
    const double miss = std::max({lower - value, value - upper, integer ? std::abs(value - std::round(value)) : 0});
    if (!note(miss, allowed_miss * (integer ? 1 : std::max(1.0, std::abs(value))), model_->stage(column))) return;
    findings.fault = {.words = fmt::format("{} is {:g} outside its domain", model_->name(column), miss),
                      .line = model_->variable_lines[column]};
  }

  void check_row(const ModelRow& row) {
    if (row.condition && point_[row.condition->column] != (row.condition->value ? 1 : 0)) return;
    const bool is_later = is_of_scenario(*model_, row);
    const Stage stage =
        row.owner == Owner::adversary ? Stage::uncertain : (is_later ? Stage::recourse : Stage::first_stage);
    const Activity activity = activity_of(row.body);
    for (const auto& [side, sign] : {std::pair(row.lower, -1), std::pair(row.upper, 1)}) {
      const double miss = sign * activity.above(side);
      if (std::isinf(side) || !note(miss, activity.tolerance(side), stage)) continue;
      findings.fault = {.words = fmt::format("row {} is missed by {:g}", row.name, miss), .line = row.line};
    }
  }

  const ModelData* model_;
  Stage first_found_;
  Point point_;
};

}  // namespace

Audit audit(const ModelData& model, const Result& result, Stage first_found) {
  Auditor proven(model, {&result.first_stage, &result.worst_case, &result.recourse}, first_found);
  if (result.objective) proven.check_cost(*result.objective);
  Audit findings = proven.findings;
  if (!result.objective) findings.fault.reset();
  findings.objective = proven.objective();
  if (const std::optional<Candidate>& best = result.candidate) {
    const Auditor other(model, {&best->first_stage, &best->worst_case, &best->recourse}, first_found);
    findings.violation = std::max(findings.violation, other.findings.violation);
  }
  return findings;
}

bool is_member(const ModelData& model, const Values& scenario) {
  ModelData set = model;
  std::erase_if(set.rows, [](const ModelRow& row) { return row.owner == Owner::planner; });
  const Values none;
  return !Auditor(set, {&none, &scenario, &none}, Stage::uncertain).findings.fault;
}

}  // namespace seawall
