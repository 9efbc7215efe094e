// The guarantee from an affine rule that sees only the past. A long horizon gets rules with a short memory first. An
// integer response is held, and then follows the integer u with whole gains.
//
// The set must be fixed.
#include "mip/checked_point.hpp"
#include "mip/effort.hpp"
#include "multistage/past_rules.hpp"
#include "transforms/affine_model.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class RuleOnPast final : public MultistageWorker {
 public:
  explicit RuleOnPast(Multistage& space)
      : space_(&space), stages_(&space.stages), form_(&space.stages.form), rules_(space) {
    patterns_ = rules_.patterns();
    const Pattern binary = rules_.pattern(stages_->count(), true);
    if (binary != rules_.pattern(stages_->count()) && form_->balls.empty() && rules_.fits(binary))
      patterns_.push_back(binary);
    needs_ = first_turn();
  }

  [[nodiscard]] double needs() const override { return needs_; }

  void work(double budget) override {
    const bool is_done = form_->balls.empty() ? solve_over_polytope(budget) : solve_over_ellipsoid(budget);
    if (is_done) patterns_.erase(patterns_.begin());
    needs_ = is_done ? first_turn() : tuning::proof::retry * budget;
  }

 private:
  [[nodiscard]] double first_turn() const { return patterns_.empty() ? infinity : rules_.effort_of(patterns_.front()); }

  // These two return false if the budget was too small.
  bool solve_over_polytope(double budget) {
    const AffinePolicy policy(*form_, patterns_.front());
    const Program& program = policy.program();
    if (program.is_lp() && rules_.solve_lp(policy)) return true;
    const Request request{.absolute_gap = space_->board.gap_at_bound() / 2,
                          .heuristics = !program.is_lp(),
                          .untuned = true,
                          .interior = suits_interior_point(program)};
    const Solution best = space_->solver.solve_within(program.is_lp() ? infinity : budget, program, request);
    if (best.outcome == Outcome::unbounded) space_->status = Status::unbounded;
    if (checked_objective(program, best) < infinity)
      rules_.offer(policy.decision(best.values), policy.rules_in(best.values));
    return best.outcome != Outcome::stopped || best.bound >= space_->board.upper();
  }

  bool solve_over_ellipsoid(double budget) {
    const AffineModel affine(space_->model, patterns_.front());
    const Result best = space_->solve_static(affine.variant, budget);
    if (best.status == Status::unbounded) space_->status = Status::unbounded;
    if (best.objective) {
      Binding rules = affine.rules_in(best.first_stage);
      Point decision(rules.size());
      for (std::size_t column = 0; column < rules.size(); ++column) {
        rules[column] = (1 / form_->unit[column]) * (stages_->in_form(rules[column]) - form_->origin[column]);
        decision[column] = rules[column].constant;
      }
      rules_.offer(decision, rules);
    }
    return best.status != Status::interrupted && best.status != Status::time_limit;
  }

  Multistage* space_;
  const MultistageForm* stages_;
  const Form* form_;
  PastRules rules_;
  /// Those that are still to try, each richer than the one before.
  std::vector<Pattern> patterns_;
  double needs_ = infinity;
};

}  // namespace

std::unique_ptr<MultistageWorker> make_rule_on_past(Multistage& space) { return std::make_unique<RuleOnPast>(space); }

}  // namespace seawall
