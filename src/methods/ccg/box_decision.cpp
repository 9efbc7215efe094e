#include "methods/ccg/box_decision.hpp"

#include "form/classify.hpp"
#include "methods/ccg/polish.hpp"
#include "methods/ccg/shares.hpp"
#include "mip/dive.hpp"

namespace seawall {
namespace {

constexpr double wide_gap = 0.02;

}  // namespace

BoxDecision::BoxDecision(const Form& form, BestCandidate& candidate, Run& run, Memory& memory, Solver& solver,
                         LoopRole role)
    : form_(&form), candidate_(&candidate), run_(&run), memory_(&memory), solver_(&solver) {
  if (set_depends_on_decision(form) || form.integers(form.x).empty() || solver.is_small(form.size())) return;
  due_at_ = solver.effort() + (role == LoopRole::rival || solver.takes_all_as_large() ? 0 : 1.5);
}

bool BoxDecision::take_turn() {
  if (solver_->effort() < due_at_ || solver_->only_reserve_is_left()) return false;
  const double best = candidate_->best_cost();
  if (best - run_->lower() < wide_gap * std::abs(best)) return false;
  const Point corner = harmful_corner();
  if (corner.empty()) return false;
  due_at_ = infinity;
  run_->enter(Phase::master);
  const double budget = (is_rough_ ? 2 : 0.5) + solver_->effort() / 2;
  const Point point = best_against(corner, budget);
  if (point.empty()) return false;
  const double gap = run_->allowed_gap(best_cost_);
  if (has_integer_recourse(*form_)) prove_held(point, budget);
  std::unique_ptr<Adversary> adversary = candidate_->search(point, gap, budget / 4);
  // Where it helps, a better one may help more.
  const bool helps = adversary && candidate_->consider(std::move(adversary));
  if (helps || is_rough_) due_at_ = is_rough_ ? 0 : 1.5 * solver_->effort();
  // It is safe by a wide margin, so its proof is easy, and the other thread hears only of what is proven.
  if (helps && !is_rough_ && candidate_->needs_proof() && candidate_->prove(budget) != nullptr) candidate_->update();
  return true;
}

// Empty while there is no telling where it is.
Point BoxDecision::harmful_corner() const {
  const std::vector<int> directions = harmful_directions(*form_);
  Point slopes(directions.begin(), directions.end());
  Point corner = last_;
  if (last_.empty()) {
    if (std::ranges::any_of(form_->u, [&](int column) { return directions[column] == 0; })) return {};
    corner.resize(slopes.size());
  } else {
    Recourse(*form_, *solver_).response_with(last_, last_).piece.differentiate([&](int column, const Linear& slope) {
      if (directions[column] == 0) slopes[column] += slope.at(last_);
    });
  }
  for (const int column : form_->u) {
    const double slope = slopes[column];
    if (slope != 0) corner[column] = slope > 0 ? form_->box[column].upper : form_->box[column].lower;
  }
  return corner;
}

// With its response there. Empty unless it beats the last one.
Point BoxDecision::best_against(const Point& corner, double budget) {
  Program program;
  Binding binding = constants(corner);
  add_variables(program, *form_, form_->x, binding);
  add_variables(program, *form_, form_->y, binding);
  add_rows(program, form_->first_stage, binding);
  add_rows(program, form_->recourse, binding);
  program.minimize(embed(program, form_->cost, binding));
  const Request request{
      .relative_gap = is_rough_ ? 1.5 * wide_gap : run_->options().gap / 2, .cutoff = best_cost_, .heuristics = true};
  const Solution best = best_cost_ == infinity ? dive(program, *solver_, Rounding::to_higher_cost)
                                               : solver_->solve_within(budget, program, request);
  if (best.duals.empty() || best.objective >= best_cost_) return {};
  is_rough_ = best_cost_ == infinity && best.objective - best.bound > 2 * wide_gap * std::abs(best.objective);
  best_cost_ = best.objective;
  Point point = values_of(binding, best.values);
  round_into_box(*form_, point);
  return point;
}

// Integers that serve the corner are likely to serve every scenario.
void BoxDecision::prove_held(const Point& point, double budget) {
  const Form held = fixed(*form_, form_->integers(form_->y), point);
  const double gap = run_->allowed_gap(best_cost_);
  const auto adversary = Adversary::against(held, point, share::adversary * gap, budget / 4, *memory_, *solver_);
  if (!adversary) return;
  run_->enter(Phase::proof);
  adversary->proof.tell(run_->taking_offers());
  adversary->prove(2 * budget, run_->upper());
  offer_held_decision(*run_, *form_, *adversary, *solver_);
}

}  // namespace seawall
