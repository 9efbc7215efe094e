#include "provers/affine_policy.hpp"

#include "form/budget_set.hpp"
#include "form/classify.hpp"
#include "mip/effort.hpp"
#include "mip/interior_point.hpp"
#include "mip/polling.hpp"

namespace seawall {

void AffinePolicy::Affine::add(const Affine& other, double factor) {
  constant.add(other.constant, factor);
  for (const auto& [column, slope] : other.slopes) slopes[column].add(slope, factor);
}

AffinePolicy::AffinePolicy(const Form& form, const Pattern& pattern, std::optional<double> typical_cost,
                           const std::vector<double>& prices, Sight sight)
    : form_(&form), sight_(sight), rule_(form.box.size()), nominal_(nominal_values(form)), set_rows_(form.box.size()) {
  for (int number = 0; const Row& row : form.set) {
    for (const Term& term : row.body.linear.terms) set_rows_[term.column].push_back(number);
    ++number;
  }
  for (const int column : form.u) rule_[column] = {.constant = form.box[column].lower, .slopes = {{column, 1}}};
  for (const int column : form.x) rule_[column].constant = program_.add_variable(form.box[column]);
  for (const Row& row : form.first_stage) {
    if (form.holds(row.body, Stage::first_stage))
      program_.require({.body = along_policy(row.body).constant, .equation = row.equation});
  }
  const std::vector<bool> factor = factors_of(form);
  for (const int column : form.y) {
    const auto causes = pattern.find(column);
    add_rule(column, causes == pattern.end() || factor[column] ? std::set<int>() : causes->second);
  }

  // The interior point method is slow on large costs.
  constexpr double cost_size = 16;
  constexpr double slack_price = 100 * cost_size;
  if (typical_cost) cost_unit_ = std::exp2(std::ilogb(std::max(1.0, std::abs(*typical_cost) / cost_size)));
  Linear penalty;
  for (const Row& row : form.recourse) {
    Affine value = along_policy(row.body);
    const double price = slack_price * (prices.empty() ? 1 : prices[of_rows_.size()]);
    const bool is_soft = typical_cost && !row.equation && price < infinity;
    const Linear slack = is_soft ? program_.add_variable(Domain{}) : 0;
    value.constant += slack;
    if (is_soft) penalty.add(slack, price);
    of_rows_.push_back(row.equation ? require_zero(value) : require_everywhere(std::move(value)));
    of_rows_.back().slack = slack;
  }
  const Linear guarantee = program_.add_variable(free_domain);
  Affine headroom = along_policy((-1 / cost_unit_) * form.cost);
  headroom.constant += guarantee;
  of_cost_ = require_everywhere(std::move(headroom));
  program_.minimize(guarantee + penalty);
}

void AffinePolicy::weigh_cost_at(const Point& scenario, double weight) {
  const Affine cost = along_policy((weight / cost_unit_) * form_->cost);
  Linear objective = program_.objective + cost.constant;
  for (const auto& [column, slope] : cost.slopes) objective.add(slope, scenario[column] - form_->box[column].lower);
  program_.minimize(std::move(objective));
}

void AffinePolicy::add_rule(int column, const std::set<int>& causes) {
  const Domain& domain = form_->box[column];
  Affine& rule = rule_[column];
  if (causes.empty()) {
    rule.constant = program_.add_variable(domain);
    return;
  }
  if (domain.integer || tolerance::is_huge(domain.lower)) {
    const double width = range(domain).width();
    const Domain slope = domain.integer ? Domain{.lower = -width, .upper = width, .integer = true} : free_domain;
    rule.constant = program_.add_variable(domain.integer ? domain : free_domain);
    for (const int cause : causes) rule.slopes[cause] = program_.add_variable(slope);
    if (std::isfinite(domain.lower)) require_everywhere(along_policy(Linear::of(column) - domain.lower));
  } else {
    rule = nowhere_negative(causes);
    rule.constant += domain.lower;
  }
  if (std::isfinite(domain.upper)) require_everywhere(along_policy(domain.upper - Linear::of(column)));
}

AffinePolicy::Affine AffinePolicy::along_policy(const Bilinear& body) const {
  Affine value{.constant = body.linear.constant, .slopes = {}};
  for (const Term& term : body.linear.terms) value.add(rule_[term.column], term.coefficient);
  for (const Product& term : body.products) {
    const bool u_first = form_->stage[term.left] == Stage::uncertain;
    const int cause = u_first ? term.left : term.right;
    const Linear& factor = rule_[u_first ? term.right : term.left].constant;
    value.constant.add(factor, term.coefficient * form_->box[cause].lower);
    value.slopes[cause].add(factor, term.coefficient);
  }
  return value;
}

// Each with a new multiplier. A u that the value does not see is left at its nominal value, which loses nothing; then
// most rows of a large set cannot bind, and are left out. Returns the u whose upper bounds those rows imply.
std::set<int> AffinePolicy::add_rows_of_set(Affine& value, double sign, std::map<int, Linear>& multipliers) {
  std::vector<int> open;
  for (const auto& [column, slope] : value.slopes) open.push_back(column);
  std::set<int> numbers;
  while (!open.empty()) {
    const int column = open.back();
    open.pop_back();
    for (const int number : set_rows_[column]) {
      if (!numbers.insert(number).second) continue;
      for (const Term& term : form_->set[number].body.linear.terms) {
        if (!nominal_[term.column] && value.slopes.try_emplace(term.column).second) open.push_back(term.column);
      }
    }
  }
  std::set<int> capped;
  for (const int number : numbers) {
    const Row& row = form_->set[number];
    poll_before(row.body.linear.terms.size());
    Linear seen(row.body.linear.constant);
    double least = 0;
    for (const auto& [column, coefficient] : row.body.linear.terms) {
      const Domain& domain = form_->box[column];
      const bool sees = value.slopes.contains(column);
      seen.constant += coefficient * (sees ? domain.lower : nominal_[column].value());
      if (sees) seen.terms.push_back({.column = column, .coefficient = coefficient});
      if (sees) least += std::min(0.0, coefficient * range(domain).width());
    }
    if (!row.equation && seen.constant + least >= 0) continue;
    const Linear multiplier = multipliers[number] = program_.add_variable(row.equation ? free_domain : Domain{});
    value.constant.add(multiplier, sign * seen.constant);
    double most = seen.constant;
    for (const auto& [column, coefficient] : seen.terms) {
      value.slopes[column].add(multiplier, sign * coefficient);
      most += std::max(0.0, coefficient * range(form_->box[column]).width());
    }
    for (const auto& [column, coefficient] : seen.terms) {
      if (coefficient < 0 && most + coefficient * range(form_->box[column]).width() <= 0) capped.insert(column);
    }
  }
  return capped;
}

// Any affine function that is not negative on the set, as a mix of the set's rows and bounds (Farkas' lemma).
// A rule written so needs no rows to keep its bound, and those would be most of the LP.
AffinePolicy::Affine AffinePolicy::nowhere_negative(const std::set<int>& causes) {
  Affine mix{.constant = program_.add_variable(Domain{}), .slopes = {}};
  for (const int cause : causes) mix.slopes.try_emplace(cause);
  std::map<int, Linear> multipliers;
  const std::set<int> capped = add_rows_of_set(mix, 1, multipliers);
  for (auto& [column, slope] : mix.slopes) {
    const Linear below_upper = capped.contains(column) ? 0 : program_.add_variable(Domain{});
    slope += program_.add_variable(Domain{}) - below_upper;
    mix.constant.add(below_upper, range(form_->box[column]).width());
  }
  std::erase_if(mix.slopes, [&](const auto& entry) {
    const bool is_hidden = sight_ == Sight::only_pattern && !causes.contains(entry.first);
    if (is_hidden) program_.require(entry.second == 0);
    return is_hidden;
  });
  return mix;
}

// Keeps the value from being negative anywhere in the set, by the dual of its minimum.
AffinePolicy::Certificate AffinePolicy::require_everywhere(Affine value) {
  Certificate rows;
  const std::set<int> capped = add_rows_of_set(value, -1, rows.multipliers);
  for (const auto& [column, slope] : value.slopes) {
    const Linear shortfall = capped.contains(column) ? 0 : program_.add_variable(Domain{});
    rows.slopes[column] = program_.require(slope + shortfall >= 0);
    value.constant.add(shortfall, -range(form_->box[column]).width());
  }
  rows.constant = program_.require(value.constant >= 0);
  return rows;
}

AffinePolicy::Certificate AffinePolicy::require_zero(const Affine& value) {
  Certificate rows{.constant = program_.require(value.constant == 0)};
  for (const auto& [column, slope] : value.slopes) rows.slopes[column] = program_.require(slope == 0);
  return rows;
}

double AffinePolicy::effort() const { return effort_of_interior(static_cast<double>(program_.size())); }

Point AffinePolicy::decision(const Point& values) const {
  Point point(form_->box.size());
  for (const auto* columns : {&form_->x, &form_->u}) {
    for (const int column : *columns) {
      const Domain& domain = form_->box[column];
      const double value = rule_[column].constant.at(values);
      point[column] = std::clamp(domain.integer ? std::round(value) : value, domain.lower, domain.upper);
      // The interior point method only nears a bound. In the model's units, a capacity of 1e-9 would fail the audit.
      for (const double bound : {domain.lower, domain.upper}) {
        if (std::abs(value - bound) <= tolerance::solver) point[column] = bound;
      }
    }
  }
  resolve(*form_, point);
  return point;
}

Binding AffinePolicy::rules_in(const Point& values) const {
  Binding rules = identity(rule_.size());
  for (const int column : form_->y) {
    Linear& rule = rules[column] = rule_[column].constant.at(values);
    for (const auto& [cause, slope] : rule_[column].slopes)
      rule.add(Linear::of(cause) - form_->box[cause].lower, slope.at(values));
  }
  return rules;
}

std::optional<SolvedPolicy> AffinePolicy::solve(Solver& solver) const {
  const Solution best = near_optimum(program_, solver);
  if (!best.solved()) return std::nullopt;
  const auto weighted = [&](const Certificate& rows) {
    WeightedScenario scenario{.weight = cost_unit_ * best.duals[rows.constant]};
    for (const auto& [column, row] : rows.slopes) scenario.moments[column] = cost_unit_ * best.duals[row];
    return scenario;
  };
  const auto proof = [&](const Certificate& rows, double unit) {
    RowProof found{.miss = rows.slack.at(best.values)};
    for (const auto& [number, multiplier] : rows.multipliers)
      found.multipliers[number] = unit * multiplier.at(best.values);
    return found;
  };
  SolvedPolicy solved{.priced_cost = cost_unit_ * best.objective,
                      .suspect = decision(best.values),
                      .rules = rules_in(best.values),
                      .proof_of_cost = proof(of_cost_, cost_unit_)};
  double missed = 0;
  for (const Certificate& rows : of_rows_) {
    solved.of_rows.push_back(weighted(rows));
    missed += solved.proofs_of_rows.emplace_back(proof(rows, 1)).miss;
  }
  if (missed <= tolerance::solver) solved.guarantee = solved.priced_cost;
  for (const auto& [column, row] : of_cost_.slopes) solved.suspect[column] += best.duals[row];
  resolve(*form_, solved.suspect);
  return solved;
}

std::map<int, WeightedScenario> reduced_costs(const Form& form, const SolvedPolicy& solved) {
  const std::vector<bool> factor = factors_of(form);
  const auto of_cost = [&](int cause) { return solved.suspect[cause] - form.box[cause].lower; };
  std::map<int, WeightedScenario> costs;
  const auto charge = [&](const Bilinear& body, double sign, const WeightedScenario& dual) {
    for (const auto& [column, coefficient] : body.linear.terms) {
      if (form.stage[column] != Stage::recourse || factor[column]) continue;
      WeightedScenario& own = costs[column];
      own.weight += sign * coefficient * dual.weight;
      for (const auto& [cause, moment] : dual.moments)
        own.moments[cause] += sign * coefficient * (moment - dual.weight * of_cost(cause));
    }
  };
  charge(form.cost, 1, {.weight = 1});
  for (std::size_t k = 0; k < solved.of_rows.size(); ++k) charge(form.recourse[k].body, -1, solved.of_rows[k]);
  for (auto& [column, own] : costs) {
    for (auto& [cause, moment] : own.moments) moment += own.weight * of_cost(cause);
  }
  return costs;
}

AffinePolicy best_affine_policy(const Form& form) {
  Pattern pattern;
  for (const int column : form.continuous(form.y)) pattern[column] = {form.u.begin(), form.u.end()};
  return {form, pattern};
}

}  // namespace seawall
