// The best decision under an affine rule is what users would turn to instead. A solve that goes on for long tries it,
// so that it does not end with a worse guarantee.
//
// The rule's rows are dualised over the set, which must not depend on the decision.
#include "form/classify.hpp"
#include "form/presolve.hpp"
#include "mip/checked_point.hpp"
#include "mip/effort.hpp"
#include "mip/interior_point.hpp"
#include "provers/affine_policy.hpp"
#include "tuning/constants.hpp"
#include "workers/worker.hpp"

namespace seawall {
namespace {

// Each u adds a copy of the recourse's coefficients, and some for each bound.
double size_of_rule(const Form& form) {
  return static_cast<double>(form.u.size() * (form.size() + 4 * (form.y.size() + form.recourse.size())));
}

class AffineRule final : public Worker {
 public:
  explicit AffineRule(Workspace& space)
      : space_(&space), is_lp_(space.form.integers(space.form.x).empty() && !has_integer_recourse(space.form)) {
    const double size = size_of_rule(space.form);
    const Parameters::AffineRule& parameters = space.parameters.affine_rule;
    needs_ = parameters.first_turn + effort_of_interior(size) + (is_lp_ ? 0 : parameters.simplex_effort * size * size);
  }

  [[nodiscard]] double needs() const override { return needs_; }

  void work(double budget) override {
    Board& board = space_->board;
    space_->context.enter(Phase::proof);
    Form form = space_->form;
    remove_fixed(form);
    eliminate_equations(form, Stage::uncertain);
    const AffinePolicy policy = best_affine_policy(form);
    needs_ = infinity;
    if (!is_lp_ && cannot_beat_incumbent(policy.program())) return;
    const Request request{
        .absolute_gap = board.gap_at_bound() / 2, .cutoff = board.upper(), .heuristics = true, .untuned = true};
    Solver& solver = space_->solver;
    const Solution best =
        is_lp_ ? near_optimum(policy.program(), solver) : solver.solve_within(budget, policy.program(), request);
    if (best.outcome == Outcome::stopped) needs_ = tuning::proof::retry * budget;
    const double guarantee = checked_objective(policy.program(), best);
    if (guarantee < infinity) space_->candidate.consider_proven(policy.decision(best.values), guarantee, "affine_rule");
  }

 private:
  bool cannot_beat_incumbent(const Program& rule) {
    if (!space_->board.has_decision()) return false;
    if (!relaxed_cost_) {
      const Solution relaxed = near_optimum(rule.relaxed(), space_->solver);
      relaxed_cost_ = relaxed.solved() ? relaxed.objective : relaxed.bound;
    }
    return *relaxed_cost_ >= space_->board.upper();
  }

  Workspace* space_;
  bool is_lp_;
  double needs_ = infinity;
  std::optional<double> relaxed_cost_;
};

}  // namespace

std::unique_ptr<Worker> make_affine_rule(Workspace& space) {
  const bool applies = space.memory.proves && !set_depends_on_decision(space.form) &&
                       size_of_rule(space.form) <= space.parameters.affine_rule.most_size;
  return applies ? std::make_unique<AffineRule>(space) : nullptr;
}

}  // namespace seawall
