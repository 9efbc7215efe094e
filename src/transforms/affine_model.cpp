#include "transforms/affine_model.hpp"

#include <map>

#include "form/classify.hpp"
#include "form/variants.hpp"
#include "model/model_parts.hpp"

namespace seawall {
namespace {

std::vector<int> followers_in(const Form& form) {
  const std::vector<bool> factor = factors_of(form);
  std::vector<int> followers = form.continuous(form.y);
  std::erase_if(followers, [&](int column) { return factor[column] || range(form.box[column]).width() == 0; });
  return followers;
}

// An equation holds in every scenario if it does at 0, and no u has a slope in it.
void add_equation(ModelData& variant, ModelRow row) {
  const auto is_u = [&](int column) { return variant.stage(column) == Stage::uncertain; };
  std::map<int, Linear> slopes;
  row.body.differentiate([&](int column, const Linear& slope) {
    if (is_u(column)) slopes[column] += slope;
  });
  for (const auto& [column, slope] : slopes) {
    variant.add_row({.name = row.name, .body = slope, .lower = 0, .upper = 0, .line = row.line});
  }
  row.body.products.clear();
  std::erase_if(row.body.linear.terms, [&](const Term& term) { return is_u(term.column); });
  variant.add_row(std::move(row));
}

}  // namespace

AffineModel::AffineModel(const ModelData& model, const std::map<int, std::set<int>>& causes)
    : columns_(model.variables.size()) {
  Form form = standard_form(model);
  const std::vector<int> followers = followers_in(form);
  std::vector<ModelRow> rows = model.rows;
  for (const int column : followers) {
    const auto [lower, upper, integer] = std::exchange(form.box[column], free_domain);
    rows.push_back({.name = model.name(column), .body = Linear::of(column), .lower = lower, .upper = upper});
  }
  for (const int column : form.y) form.stage[column] = Stage::first_stage;
  variant = with_columns_of(model, form);
  variant.rows.clear();
  variant.periods.clear();
  for (const int column : followers) {
    for (const int seen : causes.contains(column) ? causes.at(column) : std::set<int>()) {
      const Linear slope = add_column(variant, model.name(column) + "_slope", Stage::first_stage, free_domain, 0);
      gains_[column].push_back({.left = seen, .right = slope.terms.front().column, .coefficient = 1});
    }
  }
  for (ModelRow& row : rows) {
    const std::size_t products = row.body.products.size();
    follow(row.body);
    const bool is_matched = row.body.products.size() > products && row.lower == row.upper && !row.condition;
    is_matched ? add_equation(variant, std::move(row)) : variant.add_row(std::move(row));
  }
  follow(variant.objective.body);
  variant.objective.body.compact();
}

void AffineModel::follow(Bilinear& body) const {
  for (const auto& [column, coefficient] : body.linear.terms) {
    const auto rule = gains_.find(column);
    if (rule == gains_.end()) continue;
    for (Product term : rule->second) {
      term.coefficient = coefficient;
      body.products.push_back(term);
    }
  }
}

Binding AffineModel::rules_in(const Values& decision) const {
  const Point values = point_from(variant, {&decision});
  Binding rules = constants(values);
  rules.resize(columns_);
  for (const auto& [column, terms] : gains_) {
    for (const Product& term : terms) rules[column].add(Linear::of(term.left), values[term.right]);
  }
  return rules;
}

std::optional<ModelData> affine_model(const ModelData& model) {
  const Form form = standard_form(model);
  const std::set<int> observed = observed_u(form);
  const std::vector<int> followers = followers_in(form);
  constexpr std::size_t most_coefficients = 100'000;
  if ((followers.size() + form.recourse.size()) * observed.size() > most_coefficients) return std::nullopt;
  std::map<int, std::set<int>> causes;
  for (const int column : followers) causes[column] = observed;
  return AffineModel(model, causes).variant;
}

}  // namespace seawall
