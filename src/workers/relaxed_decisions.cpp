// The round with the integer decisions relaxed. Its master is a warm LP, so it bounds the cost and learns which
// scenarios matter while the MIP solver would still be at the root of a master with two.
//
// Its scenarios serve every decision only if the set is fixed.
#include <utility>

#include "form/classify.hpp"
#include "workers/round.hpp"
#include "workers/worker.hpp"

namespace seawall {
namespace {

class RelaxedDecisions final : public Worker {
 public:
  RelaxedDecisions(Workspace& space, Form relaxed)
      : space_(&space),
        relaxed_(std::move(relaxed)),
        master_(relaxed_, space.solver),
        round_(space, master_, relaxed_, Fit::relaxation),
        rounds_left_(space.parameters.relaxed_decisions.most_rounds) {}

  [[nodiscard]] double needs() const override {
    const bool is_slow = space_->master_effort > space_->parameters.relaxed_decisions.slow_master;
    return rounds_left_ > 0 && is_slow ? last_effort_ : infinity;
  }

  void work(double /*budget*/) override {
    const double start = space_->solver.effort();
    const Proposal proposal = round_.propose({.decisive = true});
    last_effort_ = space_->solver.effort() - start;
    const double near = space_->parameters.relaxed_decisions.near * std::abs(proposal.estimate);
    const double budget = space_->parameters.master.search.after(last_effort_);
    const bool is_far = proposal.found() && round_.examine(proposal, budget).cost > proposal.estimate + near;
    rounds_left_ = is_far ? rounds_left_ - 1 : 0;
  }

 private:
  Workspace* space_;
  Form relaxed_;
  Master master_;
  Round round_;
  int rounds_left_;
  double last_effort_ = 0;
};

}  // namespace

std::unique_ptr<Worker> make_relaxed_decisions(Workspace& space) {
  const Form& form = space.form;
  if (has_integer_recourse(form) || set_depends_on_decision(form) || form.integers(form.x).empty()) return nullptr;
  Form relaxed = form;
  relax_integers(relaxed, form.x);
  return relaxed.integers(relaxed.x).empty() ? std::make_unique<RelaxedDecisions>(space, std::move(relaxed)) : nullptr;
}

}  // namespace seawall
