// Where the best decision cannot be proven, this finds the best one that can. The integers of the candidate are held,
// and the continuous x are chosen together with an affine policy.
//
// The policy must hold over a fixed set, so any x that the set holds is held too.
#include <utility>

#include "form/blocks.hpp"
#include "form/classify.hpp"
#include "form/presolve.hpp"
#include "form/propagate.hpp"
#include "provers/improving_policy.hpp"
#include "workers/worker.hpp"

namespace seawall {
namespace {

class PolicyRule final : public Worker {
 public:
  PolicyRule(Workspace& space, std::vector<int> held, MakePolicy* make, std::string_view prover)
      : space_(&space), held_(std::move(held)), make_(make), prover_(prover) {}

  [[nodiscard]] double needs() const override {
    if (policy_ && !is_outdated()) return policy_->effort();
    const BestCandidate& candidate = space_->candidate;
    if (candidate.best_cost() == infinity) return infinity;
    const bool is_new =
        centre_.empty() || is_outdated() || (candidate.needs_proof() && !agree(centre_, candidate.best_point(), held_));
    return is_new ? space_->parameters.policy_rule.first_turn : infinity;
  }

  void work(double /*budget*/) override {
    space_->context.enter(Phase::proof);
    if (!policy_ || is_outdated()) {
      begin();
    } else if (const auto [guarantee, decision] = policy_->step(space_->board.lower()); guarantee < infinity) {
      space_->candidate.consider_proven(decision, guarantee, prover_);
    }
    if (policy_ && policy_->effort() == infinity) policy_.reset();
  }

 private:
  [[nodiscard]] bool is_outdated() const {
    const double gain = centre_cost_ - space_->candidate.best_cost();
    return gain > 0 && gain > space_->parameters.policy_rule.large_gain * (centre_cost_ - space_->board.lower()) &&
           !agree(centre_, space_->candidate.best_point(), held_);
  }

  void begin() {
    policy_.reset();
    centre_ = space_->candidate.best_point();
    centre_cost_ = centre_.empty() ? -infinity : space_->candidate.best_cost();
    if (centre_.empty()) return;
    Form open = fixed(space_->form, held_, centre_);
    propagate(open.box, open.first_stage, open.x);
    remove_fixed(open);
    // Then the provers do the same.
    if (!open.holds(open.recourse, Stage::first_stage)) return;
    presolve(open, space_->solver);
    replace_huge_bounds(open, centre_);
    policy_ = make_(std::move(open), centre_, space_->solver);
  }

  Workspace* space_;
  std::vector<int> held_;
  MakePolicy* make_;
  std::string_view prover_;
  /// The decision that the held x come from, and its cost then.
  Point centre_;
  double centre_cost_ = -infinity;
  std::unique_ptr<ImprovingPolicy> policy_;
};

std::unique_ptr<Worker> make_rule(Workspace& space, std::vector<bool> is_held, MakePolicy* make, MakeProver* prover) {
  const Form& form = space.form;
  for (const int column : decisions_in_set(form)) is_held[column] = true;
  std::vector<int> held = form.x;
  std::erase_if(held, [&](int column) { return !is_held[column] && !form.box[column].integer; });
  if (!space.memory.proves || held.size() == form.x.size() || has_integer_recourse(form)) return nullptr;
  // Each block is proven by itself, for far less than one LP of all their policies.
  if (has_many_blocks(form)) return nullptr;
  return std::make_unique<PolicyRule>(space, std::move(held), make, entry_of(prover).name);
}

}  // namespace

std::unique_ptr<Worker> make_sparse_rule(Workspace& space) {
  return make_rule(space, std::vector<bool>(space.form.box.size()), start_sparse_policy, make_sparse_policy);
}

// Its gains would depend on an x that multiplies a u.
std::unique_ptr<Worker> make_least_squares_rule(Workspace& space) {
  return make_rule(space, factors_of(space.form), start_least_squares_policy, make_least_squares_policy);
}

}  // namespace seawall
