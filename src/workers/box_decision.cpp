// Soyster's decision, against the corner of the box in which every u does its harm at once. Where a budget may strike
// any of many periods, the master would need many scenarios to learn that each period must be safe.
//
// That corner is not in the set, so it gives no bound. Its decision is searched and proven like any other.
#include <utility>

#include "form/classify.hpp"
#include "mip/dive.hpp"
#include "tuning/constants.hpp"
#include "workers/held_recourse.hpp"
#include "workers/worker.hpp"

namespace seawall {
namespace {

class BoxDecision final : public Worker {
 public:
  explicit BoxDecision(Workspace& space)
      : space_(&space),
        form_(&space.form),
        parameters_(&space.parameters.box_decision),
        directions_(harmful_directions(space.form)),
        needs_(parameters_->first_turn) {}

  [[nodiscard]] double needs() const override {
    const double best = space_->candidate.best_cost();
    const bool is_narrow = best - space_->board.lower() < parameters_->wide_gap * std::abs(best);
    const bool knows_corner =
        space_->proposal.found() || std::ranges::all_of(form_->u, [&](int column) { return directions_[column] != 0; });
    return is_narrow || !knows_corner ? infinity : needs_;
  }

  void work(double /*budget*/) override {
    needs_ = infinity;
    space_->context.enter(Phase::master);
    const double budget = (is_rough_ ? parameters_->second_budget : parameters_->budget).after(space_->solver.effort());
    const Point point = best_against(harmful_corner(), budget);
    if (point.empty()) return;
    const double gap = space_->board.allowed_gap(best_cost_);
    // Integers that serve the corner are likely to serve every scenario.
    if (has_integer_recourse(*form_)) {
      const Form held = with_recourse_held(*form_, point);
      if (const auto adversary = space_->search(held, point, gap, tuning::search::brief * budget))
        prove_held(*space_, *adversary, 2 * budget, space_->board.upper());
    }
    BestCandidate& candidate = space_->candidate;
    std::unique_ptr<Adversary> adversary = space_->search(*form_, point, gap, tuning::search::brief * budget);
    // Where it helps, a better one may help more.
    const bool helps = adversary && candidate.consider(std::move(adversary));
    if (helps || is_rough_) needs_ = is_rough_ ? 0 : budget / 2;
    // It is safe by a wide margin, so its proof is easy.
    if (helps && !is_rough_ && candidate.needs_proof() && candidate.prove(budget) != nullptr) candidate.update();
  }

 private:
  // The duals at the master's last decision tell which way a u does harm, where its rows do not.
  [[nodiscard]] Point harmful_corner() const {
    Point slopes(directions_.begin(), directions_.end());
    const Point& last = space_->proposal.point;
    Point corner = last.empty() ? Point(slopes.size()) : last;
    if (!last.empty()) {
      const Bilinear piece = Recourse(*form_, space_->solver).response_with(last, last).piece;
      piece.differentiate([&](int column, const Linear& slope) {
        if (directions_[column] == 0) slopes[column] += slope.at(last);
      });
    }
    for (const int column : form_->u) {
      const double slope = slopes[column];
      if (slope != 0) corner[column] = slope > 0 ? form_->box[column].upper : form_->box[column].lower;
    }
    return corner;
  }

  // With its response there. Empty unless it beats the last one.
  Point best_against(const Point& corner, double budget) {
    Program program;
    Binding binding = constants(corner);
    add_variables(program, *form_, form_->x, binding);
    add_variables(program, *form_, form_->y, binding);
    add_rows(program, form_->first_stage, binding);
    add_rows(program, form_->recourse, binding);
    program.minimize(embed(program, form_->cost, binding));
    const double wide_gap = parameters_->wide_gap;
    const Request request{.relative_gap = is_rough_ ? 1.5 * wide_gap : space_->context.options.gap / 2,
                          .cutoff = best_cost_,
                          .heuristics = true};
    const Solution best = best_cost_ == infinity ? dive(program, space_->solver, Rounding::to_higher_cost)
                                                 : space_->solver.solve_within(budget, program, request);
    if (best.duals.empty() || best.objective >= best_cost_) return {};
    is_rough_ = best_cost_ == infinity && best.objective - best.bound > 2 * wide_gap * std::abs(best.objective);
    best_cost_ = best.objective;
    Point point = values_of(binding, best.values);
    round_into_box(*form_, point);
    return point;
  }

  Workspace* space_;
  const Form* form_;
  const Parameters::BoxDecision* parameters_;
  std::vector<int> directions_;
  double needs_;
  /// Against the corner.
  double best_cost_ = infinity;
  /// Whether that came from a dive which ended far above its relaxation.
  bool is_rough_ = false;
};

}  // namespace

std::unique_ptr<Worker> make_box_decision(Workspace& space) {
  const Form& form = space.form;
  if (set_depends_on_decision(form) || form.integers(form.x).empty() || space.solver.is_small(form.size()))
    return nullptr;
  return std::make_unique<BoxDecision>(space);
}

}  // namespace seawall
