#include "provers/dense_policy.hpp"

#include <map>
#include <set>

namespace seawall {
namespace {

// `constant + sum of slope * (u - lower)`, where the constant and the slopes are expressions in the LP's variables.
struct Affine {
  void add(const Affine& other, double factor) {
    constant.add(other.constant, factor);
    for (const auto& [column, slope] : other.slopes) slopes[column].add(slope, factor);
  }

  Linear constant;
  std::map<int, Linear> slopes;
};

// The rows of the LP that keep one affine function from being negative. Their dual values are a weight, and that
// weight times the scenario in which the function is least.
struct Certificate {
  int constant = 0;
  std::map<int, int> slopes{};
};

// The same as numbers, for every u.
struct Weighted {
  double weight = 0;
  Point moments{};
};

class Policy {
 public:
  /// Unless `sees_all`, a y follows only the u that the recourse holds.
  Policy(const Form& form, const std::vector<int>& adaptive, bool sees_all) : form_(&form), rule_(form.box.size()) {
    std::set<int> observed;
    if (sees_all) observed.insert(form.u.begin(), form.u.end());
    const auto scan = [&](const Bilinear& body) {
      body.differentiate([&](int column, const Linear& slope) {
        if (form.stage[column] == Stage::uncertain) observed.insert(column);
        if (!slope.terms.empty()) factors_.insert(column);
      });
    };
    for (const Row& row : form.recourse) scan(row.body);
    scan(form.cost);
    for (const int column : form.u) rule_[column] = {.constant = form.box[column].lower, .slopes = {{column, 1}}};
    for (const Row& row : form.set) set_.push_back(along_policy(row.body));

    for (const int column : form.x) rule_[column].constant = program.add_variable(form.box[column]);
    for (const Row& row : form.first_stage) {
      if (form.holds(row.body, Stage::first_stage))
        program.require({.body = along_policy(row.body).constant, .equation = row.equation});
    }

    // A y that multiplies u stays fixed, or the product would be quadratic in u.
    const std::set<int> chosen(adaptive.begin(), adaptive.end());
    for (const int column : form.y) {
      const Domain& domain = form.box[column];
      Affine& rule = rule_[column];
      if (!chosen.contains(column) || factors_.contains(column)) {
        rule.constant = program.add_variable(domain);
      } else if (std::abs(domain.lower) <= tolerance::huge) {
        rule = nowhere_negative(observed);
        rule.constant += domain.lower;
        if (std::isfinite(domain.upper)) require_everywhere(along_policy(domain.upper - Linear::of(column)));
      } else {
        rule.constant = program.add_variable(free_domain);
        for (const int cause : observed) rule.slopes[cause] = program.add_variable(free_domain);
        if (std::isfinite(domain.lower)) require_everywhere(along_policy(Linear::of(column) - domain.lower));
        if (std::isfinite(domain.upper)) require_everywhere(along_policy(domain.upper - Linear::of(column)));
      }
    }
  }

  /// Any affine function that is not negative on the set, as a mix of the set's rows and bounds (Farkas' lemma).
  /// A rule written so needs no rows to keep its bound, and those would be most of the LP.
  Affine nowhere_negative(const std::set<int>& causes) {
    Affine mix{.constant = program.add_variable(Domain{}), .slopes = {}};
    add_rows_of_set(mix, 1);
    for (const int cause : causes) mix.slopes.try_emplace(cause);
    for (auto& [column, slope] : mix.slopes) {
      const Linear below_upper = program.add_variable(Domain{});
      slope += program.add_variable(Domain{}) - below_upper;
      mix.constant.add(below_upper, range(form_->box[column]).width());
    }
    return mix;
  }

  [[nodiscard]] Affine along_policy(const Bilinear& body) const {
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

  /// Keeps the value from being negative anywhere in the set, by the dual of its minimum.
  Certificate require_everywhere(Affine value) {
    if (!value.slopes.empty()) add_rows_of_set(value, -1);
    Certificate rows;
    for (const auto& [column, slope] : value.slopes) {
      const Linear shortfall = program.add_variable(Domain{});
      rows.slopes[column] = program.require(slope + shortfall >= 0);
      value.constant.add(shortfall, -range(form_->box[column]).width());
    }
    rows.constant = program.require(value.constant >= 0);
    return rows;
  }

  Certificate require_zero(const Affine& value) {
    Certificate rows{.constant = program.require(value.constant == 0)};
    for (const auto& [column, slope] : value.slopes) rows.slopes[column] = program.require(slope == 0);
    return rows;
  }

  /// Requires the recourse rows, each relaxed by `slack`, and minimises the guarantee. The cost's certificate is last.
  std::vector<Certificate> minimize_guarantee(const Linear& slack, double slack_price) {
    std::vector<Certificate> rows;
    for (const Row& row : form_->recourse) {
      Affine value = along_policy(row.body);
      if (!row.equation) value.constant += slack;
      rows.push_back(row.equation ? require_zero(value) : require_everywhere(value));
    }
    const Linear guarantee = program.add_variable(free_domain);
    Affine headroom = along_policy(-1 * form_->cost);
    headroom.constant += guarantee;
    rows.push_back(require_everywhere(headroom));
    program.minimize(guarantee + slack_price * slack);
    return rows;
  }

  /// How far the point is from being a multiple of a member of the set's relaxation.
  [[nodiscard]] double distance_from_cone(const Weighted& point) const {
    const double sign = point.weight < -tolerance::solver ? -1 : 1;
    double distance = 0;
    for (std::size_t k = 0; k < form_->u.size(); ++k) {
      const double share = sign * point.moments[k] / range(form_->box[form_->u[k]]).width();
      distance += std::max({0.0, -share, share - sign * point.weight});
    }
    for (const Affine& row : set_) {
      double value = row.constant.constant * point.weight;
      for (const auto& [column, slope] : row.slopes) value += slope.constant * point.moments[place_of(column)];
      distance += std::max(0.0, -sign * value);
    }
    return distance;
  }

  [[nodiscard]] bool is_fixed(int column) const { return rule_[column].slopes.empty() && !factors_.contains(column); }

  Program program;

 private:
  // Each with a new multiplier.
  void add_rows_of_set(Affine& value, double sign) {
    for (std::size_t k = 0; k < set_.size(); ++k) {
      const Linear multiplier = program.add_variable(form_->set[k].equation ? free_domain : Domain{});
      value.constant.add(multiplier, sign * set_[k].constant.constant);
      for (const auto& [column, slope] : set_[k].slopes) value.slopes[column].add(multiplier, sign * slope.constant);
    }
  }

  [[nodiscard]] std::ptrdiff_t place_of(int column) const {
    return std::ranges::lower_bound(form_->u, column) - form_->u.begin();
  }

  const Form* form_;
  std::set<int> factors_;
  std::vector<Affine> rule_;
  std::vector<Affine> set_;
};

// A y gains nothing by following u if its reduced costs, as a weighted scenario, lie in the set's cone.
std::vector<int> price(const Form& form, const Policy& policy, const std::vector<Certificate>& rows,
                       const Weighted& of_cost, const std::vector<double>& duals) {
  std::map<int, Weighted> reduced;
  const auto charge = [&](const Linear& body, double sign, const Weighted& dual) {
    for (const Term& term : body.terms) {
      if (form.stage[term.column] != Stage::recourse || !policy.is_fixed(term.column)) continue;
      Weighted& sum = reduced[term.column];
      sum.moments.resize(form.u.size());
      sum.weight += sign * term.coefficient * dual.weight;
      for (std::size_t k = 0; k < form.u.size(); ++k) sum.moments[k] += sign * term.coefficient * dual.moments[k];
    }
  };
  charge(form.cost.linear, 1, of_cost);
  for (std::size_t number = 0; number < rows.size(); ++number) {
    Weighted dual{.weight = duals[rows[number].constant]};
    for (std::size_t k = 0; k < form.u.size(); ++k) {
      // Where a row does not see a u, any value of that u is as good as the cost's.
      const auto slope = rows[number].slopes.find(form.u[k]);
      dual.moments.push_back(slope == rows[number].slopes.end() ? dual.weight * of_cost.moments[k]
                                                                : duals[slope->second]);
    }
    charge(form.recourse[number].body.linear, -1, dual);
  }
  std::vector<std::pair<double, int>> ranked;
  for (const auto& [column, sum] : reduced) {
    const double distance = policy.distance_from_cone(sum);
    if (distance > 10 * tolerance::margin) ranked.emplace_back(-distance, column);
  }
  std::ranges::sort(ranked);
  std::vector<int> wanted;
  wanted.reserve(ranked.size());
  for (const auto& [distance, column] : ranked) wanted.push_back(column);
  return wanted;
}

// The y, with those first that are most likely to follow u.
std::vector<int> by_reduced_cost(const Form& form, const Point& point, Solver& solver) {
  Program program;
  Binding binding = constants(point);
  add_variables(program, form, form.y, binding);
  const std::vector<int> rows = add_rows(program, form.recourse, binding);
  program.minimize(embed(program, form.cost, binding));
  const Solution best = solver.solve(program);
  std::vector<int> order = form.y;
  if (!best.solved()) return order;
  Bilinear lagrangian = form.cost;
  for (std::size_t k = 0; k < rows.size(); ++k) lagrangian.add(form.recourse[k].body, -best.duals[rows[k]]);
  Point reduced(form.box.size());
  lagrangian.differentiate([&](int column, const Linear& slope) { reduced[column] += slope.at(point); });
  std::ranges::stable_sort(order, {}, [&](int column) { return std::abs(reduced[column]); });
  return order;
}

PolicyBound affine_policy(const Form& form, const std::vector<int>& adaptive, double typical_cost, Solver& solver) {
  Policy policy(form, adaptive, false);
  // A policy that needs the slack bounds nothing, but its duals still say what to try next.
  const double slack_price = 100 * std::max(10.0, std::abs(typical_cost));
  const Linear slack = policy.program.add_variable(Domain{});
  std::vector<Certificate> rows = policy.minimize_guarantee(slack, slack_price);
  const Certificate cost_rows = rows.back();
  rows.pop_back();

  const Solution best = solver.solve(policy.program, {.interior = true});
  if (!best.solved()) return {};
  Weighted of_cost{.weight = 1};
  Binding suspect(form.box.size());
  for (const int column : form.u) {
    of_cost.moments.push_back(cost_rows.slopes.contains(column) ? best.duals[cost_rows.slopes.at(column)] : 0);
    suspect[column] = form.box[column].lower + of_cost.moments.back();
  }
  for (const int column : form.x) {
    const double value = policy.along_policy(Linear::of(column)).constant.at(best.values);
    suspect[column] = std::clamp(value, form.box[column].lower, form.box[column].upper);
  }
  resolve(form, suspect);
  return {.cost = slack.at(best.values) <= tolerance::solver ? best.objective : infinity,
          .suspect = values_of(suspect, {}),
          .wanted = price(form, policy, rows, of_cost, best.duals)};
}

}  // namespace

Program best_affine_policy(const Form& form) {
  Policy policy(form, form.continuous(form.y), true);
  policy.minimize_guarantee(0, 0);
  return std::move(policy.program);
}

GrowingPolicy::GrowingPolicy(const Form& form, const Point& scenario, Solver& solver)
    : form_(&form),
      solver_(&solver),
      typical_cost_(form.cost.at(scenario)),
      wanted_(by_reduced_cost(form, scenario, solver)) {}

std::size_t GrowingPolicy::room() const {
  // Past this many coefficients the LP is slower than anything it could save.
  constexpr std::size_t largest_policy = 100'000;
  return largest_policy / std::max<std::size_t>(1, form_->u.size() + form_->set.size()) - adaptive_.size();
}

bool GrowingPolicy::can_grow(bool thrifty) const {
  if (!last_cost_) return true;
  const bool few = thrifty && *last_cost_ < infinity && 10 * wanted_.size() < adaptive_.size();
  return !wanted_.empty() && room() > 0 && !few;
}

PolicyBound GrowingPolicy::grow() {
  const std::size_t step = std::max({std::size_t{40}, 2 * form_->recourse.size(), adaptive_.size()});
  const auto taken = wanted_.begin() + static_cast<std::ptrdiff_t>(std::min({wanted_.size(), step, room()}));
  adaptive_.insert(adaptive_.end(), wanted_.begin(), taken);
  wanted_.erase(wanted_.begin(), taken);
  PolicyBound policy = affine_policy(*form_, adaptive_, typical_cost_, *solver_);
  if (!policy.suspect.empty()) wanted_ = policy.wanted;
  last_cost_ = policy.cost;
  return policy;
}

}  // namespace seawall
