#include "provers/improving_policy.hpp"

#include <utility>

#include "form/presolve.hpp"

namespace seawall {
namespace {

class PolicyProver final : public Prover {
 public:
  PolicyProver(Search& search, std::unique_ptr<ImprovingPolicy> policy)
      : search_(&search), policy_(std::move(policy)) {}

  Finding work(const Goal& goal, double budget) override {
    if (policy_->effort() > budget) return {.needs = policy_->effort()};
    const auto [guarantee, suspect] = policy_->step(search_->worst().cost);
    if (!suspect.empty() && !goal.is_met_by(guarantee, search_->worst())) search_->climb_from(suspect);
    return {.guarantee = guarantee, .needs = policy_->effort()};
  }

 private:
  Search* search_;
  std::unique_ptr<ImprovingPolicy> policy_;
};

}  // namespace

std::unique_ptr<Prover> prove_by(MakePolicy* make, Search& search) {
  const Point& worst = search.worst().point;
  std::unique_ptr<ImprovingPolicy> policy = make(linear_recourse(search.at_x(), worst), worst, search.solver());
  return policy ? std::make_unique<PolicyProver>(search, std::move(policy)) : nullptr;
}

}  // namespace seawall
