#include "master/cutting_set.hpp"

#include <numeric>
#include <utility>

#include "form/classify.hpp"
#include "master/affine_scenario.hpp"
#include "master/constants.hpp"
#include "master/protection.hpp"
#include "mip/gadgets.hpp"
#include "mip/turn.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

double observed_penalty(const ParametricLp& lp, const Point& point, Solver& solver) {
  Form with_rows = lp.form;
  with_rows.set.clear();
  for (const Bilinear& row : lp.rows) with_rows.set.push_back({.body = row});
  for (const Between& limit : lp.limits) {
    with_rows.set.push_back({.body = Linear::of(limit.column) - limit.lower});
    with_rows.set.push_back({.body = limit.upper - Linear::of(limit.column)});
  }
  const GoalProgram goal(with_rows, {.point = point, .goal = lp.goal});
  const Solution best = solver.optimum(goal.program);
  double total = 0;
  for (std::size_t k = 0; k < lp.rows.size(); ++k) total += std::abs(best.duals[goal.set_rows[k]]);
  return tuning::master::penalty * std::max(total, 2.0);
}

// A parametric cut reaches further, but its binaries weigh on a large master. A continuous u may need them against an
// integer recourse, whose worst case is at no vertex.
std::optional<std::vector<Definition>> linear_scenario(const Form& form, const Cut& cut, Solver& solver,
                                                       bool seeks_affine) {
  if (!set_depends_on_decision(form) || worst_case_may_be_no_vertex(form) || solver.is_small(form.size()))
    return std::nullopt;
  if (auto moving = give_way_to_protection(form, cut.point); moving && count_use(solver, "protection")) return moving;
  // Between its bounds, an x seldom lets the same rows stay tight on both sides.
  if (!seeks_affine || cut.goal.empty() || !form.continuous(decisions_in_set(form)).empty()) return std::nullopt;
  const Turn turn(solver, "affine_scenarios");
  if (!turn) return std::nullopt;
  WantedScenario wanted{.point = cut.point, .moving = form.continuous(form.u), .is_exact = true};
  std::erase_if(wanted.moving, [is_factor = factors_of(form)](int column) { return is_factor[column]; });
  for (const Minimum& least : cut.goal) wanted.harm.add(least.pieces.front(), least.weight);
  return affine_scenario(form, form.box, wanted, solver);
}

// Where violations come in steps, half a step loses nothing and is far from every tolerance.
double threshold(double least_violation, double margin) { return std::max(margin, least_violation / 2); }

}  // namespace

CuttingSet::CuttingSet(const Form& form, Cut cut, Solver& solver, bool seeks_affine_scenario)
    : form_(&form), cut_(std::move(cut)) {
  if (cut_.goal.empty() && !set_depends_on_decision(form)) return;
  if (std::optional<std::vector<Definition>> moving = linear_scenario(form, cut_, solver, seeks_affine_scenario)) {
    moving_ = std::move(*moving);
    return;
  }
  const ParametricLp& lp = lp_.emplace(form_for_cuts(form), cut_);
  if (!lp.always_feasible) {
    for (const Linear& gate : lp.gates) least_violation_ = std::min(least_violation_, least_violation(form, gate));
  }
  const std::optional<std::vector<double>> bounds = multiplier_bounds(lp);
  if (lp.rows.empty() || (bounds && lp.always_feasible)) {
    hard_rows_ = bounds;
    return;
  }
  penalty_ =
      bounds ? 1 + 2 * std::accumulate(bounds->begin(), bounds->end(), 0.0) : observed_penalty(lp, cut_.point, solver);
  // Several pieces move the vertices, unless the penalty is so large that the violation is minimised first.
  const bool linear_goal = std::ranges::all_of(lp.goal, [](const Minimum& least) { return least.pieces.size() == 1; });
  least_row_violation_ = linear_goal || bounds ? least_violation(lp) : 0;
  least_violation_ = std::min(least_violation_, least_row_violation_);
}

Switches CuttingSet::add_ou(Program& program, Binding& binding, double margin) const {
  const ParametricLp& lp = lp_.value();
  add_variables(program, lp.form, lp.form.u, binding);
  std::vector<Between> variables;
  for (const Between& limit : lp.limits) {
    for (const Term& term : binding[limit.column].terms) {
      variables.push_back(
          {.column = term.column, .lower = compose(limit.lower, binding), .upper = compose(limit.upper, binding)});
    }
  }
  std::vector<Minimum> objective = lp.goal;
  if (hard_rows_) {
    for (std::size_t k = 0; k < lp.rows.size(); ++k) {
      objective.push_back(penalty(0.01 + 1.01 * (*hard_rows_)[k], {lp.rows[k]}));
      objective.back().allowed = {.lower = 0, .upper = 0};
    }
  } else {
    objective.push_back(penalty(penalty_, lp.rows));
  }
  for (Minimum& minimum : objective) {
    for (Bilinear& piece : minimum.pieces) piece = compose(piece, binding);
  }
  const std::vector<Least> minima = add_maximizer(program, variables, objective);

  Switches switches;
  for (std::size_t k = lp.goal.size(); k < minima.size(); ++k) {
    // A penalty's last piece is its zero.
    switches.exceptions.insert(switches.exceptions.end(), minima[k].in_use.begin(), minima[k].in_use.end() - 1);
  }
  if (!hard_rows_) {
    switches.off = add_switch(program, -minima.back().value, threshold(least_row_violation_, margin));
    // Implied, but only by way of the margin, which the relaxation hardly feels.
    program.require(switches.off <= std::accumulate(switches.exceptions.begin(), switches.exceptions.end(), Linear()));
    program.require(switches.off <= 1 - minima.back().in_use.back());
    switches.exceptions.insert(switches.exceptions.begin(), switches.off);
  }
  if (lp.always_feasible) return switches;
  for (const Linear& gate : lp.gates) {
    switches.off += add_switch(program, -compose(gate, binding), threshold(least_violation(*form_, gate), margin));
  }
  return switches;
}

Switches CuttingSet::add_scenario(Program& program, Binding& binding, double margin) const {
  if (!lp_) {
    for (const int column : form_->u) binding[column] = cut_.point[column];
    for (const auto& [column, value] : moving_) binding[column] = compose(value, binding);
    return {};
  }
  Switches switches = add_ou(program, binding, margin);
  const Linear& off = switches.off;
  if (off.terms.empty()) return switches;

  std::vector<bool> faced(form_->box.size());
  std::vector<bool> factor(form_->box.size());
  const auto scan = [&](const Bilinear& body) {
    body.differentiate([&](int column, const Linear& slope) {
      faced[column] = true;
      if (!slope.terms.empty()) factor[column] = true;
    });
  };
  for (const Row& row : form_->recourse) scan(row.body);
  scan(form_->cost);
  for (const int column : form_->u) {
    if (!faced[column]) continue;
    const Linear chosen = binding[column];
    Domain domain = form_->box[column];
    domain.integer = domain.integer && factor[column];
    binding[column] = program.add_variable(domain);
    const Interval apart = program.range(binding[column] - chosen);
    program.require(binding[column] - chosen <= std::max(0.0, apart.upper) * off);
    program.require(binding[column] - chosen >= std::min(0.0, apart.lower) * off);
  }
  return switches;
}

}  // namespace seawall
