#include "methods/ccg/affine_rule.hpp"

#include "form/classify.hpp"
#include "form/presolve.hpp"
#include "mip/checked_point.hpp"
#include "mip/effort.hpp"
#include "provers/affine_policy.hpp"

namespace seawall {
namespace {

Form without_equations(Form form) {
  remove_fixed(form);
  eliminate_equations(form, Stage::uncertain);
  return form;
}

}  // namespace

AffineRule::AffineRule(const Form& form, Run& run, Solver& solver) : form_(&form), run_(&run), solver_(&solver) {
  // Each u adds a copy of the recourse's coefficients, and some for each bound.
  const auto size = static_cast<double>(form.u.size() * (form.size() + 4 * (form.y.size() + form.recourse.size())));
  constexpr double largest = 2e7;
  if (set_depends_on_decision(form) || size > largest) return;
  // A MIP's root is solved by the simplex method, which is far slower on it.
  effort_ = effort_of_interior(size) + (is_lp() ? 0 : 2e-9 * size * size);
  due_at_ = 4 + 3 * effort_;
}

bool AffineRule::is_lp() const { return form_->integers(form_->x).empty() && form_->integers(form_->y).empty(); }

bool AffineRule::is_due() const { return is_open() && solver_->effort() > due_at_; }

bool AffineRule::cannot_beat_incumbent(Program rule) {
  if (!run_->has_decision()) return false;
  if (!relaxed_cost_) {
    rule.relax();
    relaxed_cost_ = solver_->solve_within(infinity, rule, {.interior = true}).bound;
  }
  return *relaxed_cost_ >= run_->upper();
}

void AffineRule::solve(double budget, BestCandidate& candidate) {
  run_->enter(Phase::proof);
  const Form form = without_equations(*form_);
  const AffinePolicy policy = best_affine_policy(form);
  if (!is_lp() && cannot_beat_incumbent(policy.program())) {
    effort_ = infinity;
    return;
  }
  const double gap = run_->allowed_gap(std::isfinite(run_->lower()) ? run_->lower() : 0) / 2;
  const Request request{.absolute_gap = gap,
                        .cutoff = is_lp() ? infinity : run_->upper(),
                        .heuristics = true,
                        .untuned = true,
                        .interior = is_lp()};
  const Solution best = solver_->solve_within(budget, policy.program(), request);
  if (best.outcome != Outcome::stopped) effort_ = infinity;
  due_at_ = 3 * solver_->effort();
  const double guarantee = checked_objective(policy.program(), best);
  if (guarantee < infinity) candidate.consider_proven(policy.decision(best.values), guarantee, "affine_rule");
}

}  // namespace seawall
