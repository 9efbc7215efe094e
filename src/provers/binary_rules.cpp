#include "provers/binary_rules.hpp"

#include "form/budget_set.hpp"
#include "form/classify.hpp"
#include "provers/affine_policy.hpp"

namespace seawall {
namespace {

bool is_binary(const Domain& domain) {
  return domain.integer && domain.lower == std::round(domain.lower) && range(domain).width() == 1;
}

// For each binary u in a row with the column, or with a y of those rows: how far the column would move to make up for
// it.
std::map<int, double> pushes_on(int column, const Form& form, const std::vector<std::vector<int>>& rows_of) {
  std::map<int, double> pushes;
  const auto add = [&](const Linear& row, double factor) {
    for (const auto& [cause, coefficient] : row.terms) {
      if (form.stage[cause] == Stage::uncertain && is_binary(form.box[cause])) pushes[cause] += factor * coefficient;
    }
  };
  for (const int number : rows_of[column]) {
    const Linear& row = form.recourse[number].body.linear;
    const double own = row.coefficient(column);
    add(row, -1 / own);
    for (const auto& [other, coefficient] : row.terms) {
      if (other == column || form.stage[other] != Stage::recourse) continue;
      for (const int next : rows_of[other]) {
        const Linear& far = form.recourse[next].body.linear;
        if (next != number && far.terms.size() <= short_row) add(far, coefficient / own / far.coefficient(other));
      }
    }
  }
  return pushes;
}

}  // namespace

BinaryRules::BinaryRules(const Form& at_x, Point response, std::map<int, BinaryRule>& rules)
    : form_(&at_x), response_(std::move(response)), nominal_(nominal_values(at_x)), rules_(&rules) {
  const std::vector<std::vector<int>> rows_of = recourse_rows_of(at_x);
  const std::vector<bool> factor = factors_of(at_x);
  for (const int column : at_x.integers(at_x.y)) {
    const auto ties = [&](int number) {
      const Row& row = at_x.recourse[number];
      return row.equation || row.body.holds([&](int other) {
        return other != column && at_x.stage[other] == Stage::recourse && at_x.box[other].integer;
      });
    };
    if (!is_binary(at_x.box[column]) || factor[column] || std::ranges::any_of(rows_of[column], ties)) continue;
    switches_[column] = {.rows = rows_of[column], .choices = choices_for(column, pushes_on(column, at_x, rows_of))};
  }
}

std::vector<BinaryRule> BinaryRules::choices_for(int column, const std::map<int, double>& pushes) const {
  const bool is_on = response_[column] == form_->box[column].upper;
  std::vector<BinaryRule> choices{{.is_on = is_on}, {.is_on = false}, {.is_on = true}};
  double hardest = 0;
  for (const auto& [cause, push] : pushes) {
    choices.push_back({.is_on = false, .cause = cause});
    choices.push_back({.is_on = true, .cause = cause});
    const bool deviates_down = nominal_[cause] == form_->box[cause].upper;
    const double against = is_on == deviates_down ? push : -push;
    if (against <= hardest) continue;
    hardest = against;
    choices.front() = {.is_on = is_on != deviates_down, .cause = cause};
  }
  return choices;
}

// The rule that was left may follow a u that this decision has made harmless.
BinaryRule BinaryRules::rule_of(int column) const {
  const std::vector<BinaryRule>& choices = switches_.at(column).choices;
  const auto left = rules_->find(column);
  return left != rules_->end() && std::ranges::count(choices, left->second) > 0 ? left->second : choices.front();
}

Linear BinaryRules::value_of(int column, BinaryRule rule) const {
  const Linear turned = rule.cause < 0 ? 0 : Linear::of(rule.cause) - form_->box[rule.cause].lower;
  return rule.is_on ? form_->box[column].upper - turned : form_->box[column].lower + turned;
}

bool BinaryRules::any_may_turn() const {
  return std::ranges::any_of(switches_, [](const auto& entry) { return entry.second.choices.back().cause >= 0; });
}

std::vector<Definition> BinaryRules::definitions() const {
  std::vector<Definition> definitions;
  for (const int column : form_->integers(form_->y)) {
    definitions.push_back(
        {.column = column,
         .value = switches_.contains(column) ? value_of(column, rule_of(column)) : response_[column]});
  }
  return definitions;
}

void BinaryRules::fit(Binding policy, const std::vector<double>& prices, const Separation& separation) {
  for (const auto& entry : switches_) {
    const int column = entry.first;
    const auto missed_with = [&](BinaryRule choice) {
      policy[column] = value_of(column, choice);
      double missed = 0;
      for (const int number : entry.second.rows) {
        const std::optional<Tightest> tightest = separation.tightest(compose(form_->recourse[number].body, policy));
        if (tightest) missed += prices[number] * std::max(0.0, -tightest->least - tolerance::margin);
      }
      return missed;
    };
    BinaryRule best = rule_of(column);
    double least = missed_with(best);
    for (const BinaryRule choice : entry.second.choices) {
      if (least == 0) break;
      if (const double missed = missed_with(choice); missed < 0.999 * least) {
        least = missed;
        best = choice;
      }
    }
    (*rules_)[column] = best;
  }
}

}  // namespace seawall
