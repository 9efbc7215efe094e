#include "multistage/multistage_form.hpp"

#include "model/model_parts.hpp"
#include "model/periods.hpp"
#include "seawall/error.hpp"

namespace seawall {

MultistageForm::MultistageForm(Form whole, const ModelData& model) : form(std::move(whole)) {
  const std::vector<int> numbers = periods_of(model);
  std::set<int> distinct(numbers.begin(), numbers.end());
  distinct.insert(0);
  distinct.erase(never_seen);
  for (const int number : distinct) periods.push_back({.number = number});
  for (const int number : numbers)
    place.push_back(static_cast<int>(std::ranges::lower_bound(periods, number, {}, &Period::number) - periods.begin()));
  // The slack of a row that is priced out is of that row's period.
  place.resize(form.box.size());
  for (const Row& row : form.recourse) {
    for (const Term& term : row.body.linear.terms) {
      if (std::cmp_greater_equal(term.column, numbers.size())) place[term.column] = latest(row.body);
    }
  }

  for (const auto* columns : {&form.x, &form.y}) {
    for (const int column : *columns) periods[place[column]].y.push_back(column);
  }
  for (const int column : form.u) {
    if (place[column] < count()) periods[place[column]].u.push_back(column);
  }
  for (const auto* rows : {&form.first_stage, &form.recourse}) {
    for (const Row& row : *rows) periods[latest(row.body)].rows.push_back(row);
  }
  periods.front().cost.linear.constant = form.cost.linear.constant;
  for (const Term& term : form.cost.linear.terms) periods[place[term.column]].cost.linear.terms.push_back(term);
  for (const Product& term : form.cost.products)
    periods[std::max(place[term.left], place[term.right])].cost.products.push_back(term);
}

int MultistageForm::latest(const Bilinear& body) const {
  int last = 0;
  for (const Term& term : body.linear.terms) last = std::max(last, place[term.column]);
  for (const Product& term : body.products) last = std::max({last, place[term.left], place[term.right]});
  return last;
}

Linear MultistageForm::in_model(const Linear& expression) const {
  Linear result = expression;
  for (auto& [column, coefficient] : result.terms) {
    coefficient /= form.unit[column];
    result.constant -= coefficient * form.origin[column];
  }
  return result;
}

Linear MultistageForm::in_form(const Linear& expression) const {
  Linear result = expression;
  for (auto& [column, coefficient] : result.terms) {
    result.constant += coefficient * form.origin[column];
    coefficient *= form.unit[column];
  }
  return result;
}

Values coefficients_of(const Linear& expression, const ModelData& model) {
  Values coefficients;
  for (const auto& [column, coefficient] : expression.terms) coefficients.set(model.name(column), coefficient);
  return coefficients;
}

Linear sum_of(const Values& coefficients, const ModelData& model) {
  Linear sum;
  for (const auto& [name, coefficient] : coefficients) sum.add(Linear::of(column_in_policy(name, model)), coefficient);
  sum.compact();
  return sum;
}

}  // namespace seawall
