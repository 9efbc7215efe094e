#include "adversary/policy.hpp"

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

class Policy {
 public:
  Policy(const Form& form, const std::vector<int>& adaptive) : form_(&form), rule_(form.box.size()) {
    std::set<int> observed;
    std::set<int> factors;
    const auto scan = [&](const Bilinear& body) {
      body.differentiate([&](int column, const Linear& slope) {
        if (form.stage[column] == Stage::uncertain) observed.insert(column);
        if (!slope.terms.empty()) factors.insert(column);
      });
    };
    for (const Row& row : form.recourse) scan(row.body);
    scan(form.cost);
    for (const int column : form.u) rule_[column] = {.constant = form.box[column].lower, .slopes = {{column, 1}}};
    for (const Row& row : form.set) set_.push_back(along_policy(row.body));

    // A y that multiplies u stays fixed, or the product would be quadratic in u.
    const std::set<int> chosen(adaptive.begin(), adaptive.end());
    for (const int column : form.y) {
      const Domain& domain = form.box[column];
      if (!chosen.contains(column) || factors.contains(column)) {
        rule_[column].constant = program.add_variable(domain);
        continue;
      }
      rule_[column].constant = program.add_variable(free_domain);
      for (const int cause : observed) rule_[column].slopes[cause] = program.add_variable(free_domain);
      if (std::isfinite(domain.lower)) require_everywhere(along_policy(Linear::of(column) - domain.lower));
      if (std::isfinite(domain.upper)) require_everywhere(along_policy(domain.upper - Linear::of(column)));
    }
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

  /// Keeps the value from being negative anywhere in the set, by the dual of its minimum. Returns, for each u, the
  /// row whose dual value is that u's excess over its lower bound at the minimum.
  std::map<int, int> require_everywhere(Affine value) {
    if (!value.slopes.empty()) {
      for (std::size_t k = 0; k < set_.size(); ++k) {
        const Linear multiplier = program.add_variable(form_->set[k].equation ? free_domain : Domain{});
        value.constant.add(multiplier, -set_[k].constant.constant);
        for (const auto& [column, slope] : set_[k].slopes) value.slopes[column].add(multiplier, -slope.constant);
      }
    }
    std::map<int, int> rows;
    for (const auto& [column, slope] : value.slopes) {
      const Linear shortfall = program.add_variable(Domain{});
      rows[column] = program.require(slope + shortfall >= 0);
      value.constant.add(shortfall, -range(form_->box[column]).width());
    }
    program.require(value.constant >= 0);
    return rows;
  }

  void require_zero(const Affine& value) {
    program.require(value.constant == 0);
    for (const auto& [column, slope] : value.slopes) program.require(slope == 0);
  }

  Program program;

 private:
  const Form* form_;
  std::vector<Affine> rule_;
  std::vector<Affine> set_;
};

}  // namespace

PolicyBound affine_policy(const Form& form, const std::vector<int>& adaptive, Solver& solver) {
  Policy policy(form, adaptive);
  for (const Row& row : form.recourse) {
    if (row.equation) {
      policy.require_zero(policy.along_policy(row.body));
    } else {
      policy.require_everywhere(policy.along_policy(row.body));
    }
  }
  const Linear guarantee = policy.program.add_variable(free_domain);
  Affine headroom = policy.along_policy(-1 * form.cost);
  headroom.constant += guarantee;
  const std::map<int, int> rows = policy.require_everywhere(headroom);
  policy.program.minimize(guarantee);

  const Solution best = solver.solve(policy.program, {.interior = true});
  if (!best.solved()) return {};
  Binding suspect(form.box.size());
  for (const int column : form.u) {
    suspect[column] = form.box[column].lower + (rows.contains(column) ? best.duals[rows.at(column)] : 0);
  }
  resolve(form, suspect);
  return {.cost = best.objective, .suspect = values_of(suspect, {})};
}

}  // namespace seawall
