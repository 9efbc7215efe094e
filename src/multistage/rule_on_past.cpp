// The guarantee from an affine rule that sees only the past. A long horizon gets rules with a short memory first. An
// integer response is held, and then follows the integer u with whole gains.
//
// The set must be fixed.
#include "mip/checked_point.hpp"
#include "mip/effort.hpp"
#include "model/results.hpp"
#include "multistage/past_rules.hpp"
#include "transforms/affine_model.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class RuleOnPast final : public Worker {
 public:
  explicit RuleOnPast(Multistage& space)
      : space_(&space), stages_(&space.stages), form_(&space.stages.form), rules_(space) {
    patterns_ = rules_.patterns();
    const Pattern binary = rules_.pattern(stages_->count(), true);
    if (binary != rules_.pattern(stages_->count()) && form_->balls.empty() && rules_.fits(binary))
      patterns_.push_back(binary);
  }

  [[nodiscard]] double needs() const override {
    return has_pattern() ? std::max(*least_budget_, rules_.effort_of(pattern())) : infinity;
  }

  void work(double budget) override {
    const bool is_done = form_->balls.empty() ? solve_over_polytope(budget) : solve_over_ellipsoid(budget);
    *done_ += is_done ? 1 : 0;
    *least_budget_ = is_done ? 0 : tuning::proof::retry * budget;
  }

 private:
  [[nodiscard]] bool has_pattern() const { return *done_ >= 0 && *done_ < static_cast<double>(patterns_.size()); }
  [[nodiscard]] const Pattern& pattern() const { return patterns_[static_cast<std::size_t>(*done_)]; }

  // It may be only the cost at the centre that falls without end.
  bool take_unbounded() {
    if (std::exchange(rules_.weight_of_centre, 0) == 0) space_->status = Status::unbounded;
    return false;
  }

  // These two return false if the pattern needs another turn.
  bool solve_over_polytope(double budget) {
    const AffinePolicy policy = rules_.program(*form_, pattern());
    const Program& program = policy.program();
    if (program.is_lp() && rules_.solve_lp(policy)) return true;
    const Request request{.absolute_gap = space_->board.gap_at_bound() / 2,
                          .heuristics = !program.is_lp(),
                          .untuned = true,
                          .interior = suits_interior_point(program)};
    const Solution best = space_->solver.solve_within(program.is_lp() ? infinity : budget, program, request);
    if (best.outcome == Outcome::unbounded) return take_unbounded();
    if (checked_objective(program, best) < infinity)
      rules_.offer(policy.decision(best.values), policy.rules_in(best.values));
    return best.outcome != Outcome::stopped || best.bound >= space_->board.upper();
  }

  bool solve_over_ellipsoid(double budget) {
    AffineModel affine(space_->model, pattern());
    Binding at_centre = identity(affine.variant.variables.size());
    for (int column = 0; std::cmp_less(column, form_->box.size()); ++column) {
      if (form_->stage[column] == Stage::uncertain)
        at_centre[column] = stages_->value_of(column).at(space_->paths.centre());
    }
    Bilinear& objective = affine.variant.objective.body;
    objective.add(compose(objective, at_centre), rules_.weight_of_centre).compact();
    const Result best = space_->solve_static(affine.variant, budget);
    if (best.status == Status::unbounded) return take_unbounded();
    if (best.objective) {
      Binding rules = affine.rules_in(best.first_stage);
      Point decision(rules.size());
      for (std::size_t column = 0; column < rules.size(); ++column) {
        rules[column] = (1 / form_->unit[column]) * (stages_->in_form(rules[column]) - form_->origin[column]);
        decision[column] = rules[column].constant;
      }
      rules_.offer(decision, rules);
    }
    return !was_cut_short(best);
  }

  Multistage* space_;
  const MultistageForm* stages_;
  const Form* form_;
  PastRules rules_;
  /// Each is richer than the one before.
  std::vector<Pattern> patterns_;
  /// How many of them have been solved, and what the next needs if it has had a turn.
  double* done_ = &space_->kept.counts["affine_rule.done"];
  double* least_budget_ = &space_->kept.counts["affine_rule.budget"];
};

}  // namespace

std::unique_ptr<Worker> make_rule_on_past(Multistage& space) { return std::make_unique<RuleOnPast>(space); }

}  // namespace seawall
