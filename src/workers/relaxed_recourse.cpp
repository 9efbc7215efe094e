// An integer recourse whose relaxation is tight, as in a packing problem. The Benders tree first finds the best
// decision for the relaxed recourse, and only the decisions that this cannot rule out meet the integer one.
//
// The relaxed recourse costs no more in any scenario, so the tree's bound holds for the model.
#include <utility>

#include "form/classify.hpp"
#include "tuning/gap_shares.hpp"
#include "workers/benders_worker.hpp"

namespace seawall {
namespace {

class RelaxedRecourse final : public BendersWorker {
 public:
  RelaxedRecourse(Workspace& space, std::unique_ptr<Form> relaxed, std::unique_ptr<BendersTree> tree)
      : BendersWorker(space, std::move(tree)), relaxed_(std::move(relaxed)) {}

  [[nodiscard]] double needs() const override { return tree_ ? space_->parameters.benders.least_turn : infinity; }

  void work(double budget) override {
    if (!std::exchange(has_begun_, true)) begin();
    if (!tree_) return;
    BendersWorker::work(budget);
    const bool is_finished = tree_->bound() > -infinity;
    if (is_finished && !std::exchange(is_integer_, true) && !best_.defeats()) search_integer(best_);
    // With no decision to beat, the tree has no cutoff.
    is_integer_ = is_integer_ || best_.defeats();
  }

 private:
  void begin() {
    space_->context.enter(Phase::master);
    const Request any{.relative_gap = space_->parameters.master.gap_without_decision, .needs_point = true};
    const Proposal first = Master(space_->form, space_->solver).solve(any, space_->parameters.master.first_budget);
    if (first.found() && is_tight_at(first)) {
      search(first.point);
    } else {
      tree_.reset();
    }
  }

  [[nodiscard]] bool is_tight_at(const Proposal& proposal) const {
    const Parameters::Benders& parameters = space_->parameters.benders;
    const double first_stage = space_->form.first_stage_cost().at(proposal.point);
    const double relaxed = Recourse(*relaxed_, space_->solver).cost_at(proposal.point);
    const double small_loss = parameters.tight * std::abs(relaxed - first_stage);
    if (proposal.estimate <= relaxed + small_loss) return true;
    Recourse recourse(space_->form, space_->solver);
    recourse.budget = parameters.tightness_test;
    return recourse.best_response(proposal.point, small_loss / 2).cost <= relaxed + small_loss;
  }

  [[nodiscard]] double cutoff() const override {
    if (is_integer_ || best_.defeats()) return space_->candidate.cutoff();
    return std::min(space_->candidate.cutoff(), best_.cost - share::refutation * space_->board.allowed_gap(best_.cost));
  }

  void search(const Point& decision) override {
    space_->context.enter(Phase::search);
    Solver& solver = space_->solver;
    const double accuracy = share::adversary * space_->board.gap_at_bound();
    const auto adversary = Adversary::against(*relaxed_, decision, accuracy, 0, memory_, solver);
    if (!adversary) return;
    adversary->prove(space_->parameters.benders.relaxed_proof, cutoff());
    const Scenario& worst = adversary->worst();
    tree_->cuts().add_scenario(worst.point);
    if (worst.cost >= cutoff()) return;
    const double budget = space_->parameters.master.response.after(solver.effort());
    if (!is_integer_) {
      best_ = worst;
    } else if (Recourse(space_->form, solver).has_no_response_below(worst.point, cutoff(), budget)) {
      tree_->cuts().add_cost(decision, cutoff());
    } else {
      search_integer(worst);
    }
  }

  void search_integer(const Scenario& suspect) {
    const double gap = space_->board.allowed_gap(suspect.cost);
    std::unique_ptr<Adversary> adversary = space_->search(space_->form, suspect.point, gap, 0, suspect.point);
    if (!adversary) return;
    space_->context.enter(Phase::proof);
    adversary->prove(space_->parameters.benders.integer_proof.after(space_->solver.effort()),
                     space_->candidate.cutoff());
    tree_->cuts().add_cost(suspect.point, adversary->worst().least_cost);
    space_->share(*adversary);
    space_->candidate.consider(std::move(adversary));
  }

  std::unique_ptr<Form> relaxed_;
  /// The provers fare differently with an LP recourse, so they keep another record.
  Memory memory_{.proves = space_->memory.proves};
  /// The relaxed worst case of the best decision.
  Scenario best_{.cost = infinity};
  bool has_begun_ = false;
  bool is_integer_ = false;
};

}  // namespace

std::unique_ptr<Worker> make_relaxed_recourse(Workspace& space) {
  const Form& form = space.form;
  if (!has_integer_recourse(form) || space.solver.is_small(form.size()) || set_depends_on_decision(form) ||
      !form.continuous(form.u).empty())
    return nullptr;
  auto relaxed = std::make_unique<Form>(form);
  relax_integers(*relaxed, form.y);
  std::unique_ptr<NodeCuts> cuts = has_integer_recourse(*relaxed) ? nullptr : make_binary_cuts(*relaxed, space.solver);
  if (!cuts) return nullptr;
  auto tree = std::make_unique<BendersTree>(*relaxed, space.solver, std::move(cuts));
  return std::make_unique<RelaxedRecourse>(space, std::move(relaxed), std::move(tree));
}

}  // namespace seawall
