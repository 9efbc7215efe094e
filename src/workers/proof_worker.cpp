// Proves the candidate's worst case, or refutes it and gives the master a cut.
#include "tuning/constants.hpp"
#include "workers/worker.hpp"

namespace seawall {
namespace {

class ProofWorker final : public Worker {
 public:
  explicit ProofWorker(Workspace& space) : space_(&space) {}

  [[nodiscard]] double needs() const override {
    const BestCandidate& candidate = space_->candidate;
    if (candidate.holds_up_solve()) return 0;
    // The other threads would only repeat the first one's steps.
    if (!candidate.needs_proof() || !space_->memory.proves || space_->context.thread > 0) return infinity;
    return std::max(candidate.proof_needs(), space_->survived ? 0 : space_->parameters.proof.misjudged_credit);
  }

  void work(double budget) override {
    BestCandidate& candidate = space_->candidate;
    // Another thread may have proven a better decision since.
    if (!candidate.needs_proof()) return;
    const bool is_refuted = space_->prove_candidate(std::max(budget, tuning::proof::spare * candidate.proof_needs()));
    if (!is_refuted && !space_->memory.proves && candidate.meets_bound()) space_->status = Status::unproven;
  }

 private:
  Workspace* space_;
};

}  // namespace

std::unique_ptr<Worker> make_proof(Workspace& space) { return std::make_unique<ProofWorker>(space); }

}  // namespace seawall
