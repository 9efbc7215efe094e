#include "methods/ccg/time_reserve.hpp"

#include "methods/ccg/shares.hpp"

namespace seawall {

TimeReserve::TimeReserve(const Form& form, Run& run, Solver& solver, LoopRole role)
    : solver_(&solver), affine_rule_(form, run, solver) {
  if (role == LoopRole::leader) affine_rule_.drop();
  if (role == LoopRole::rival) affine_rule_.hasten();
  const double limit = run.options().time_limit.value_or(infinity);
  if (limit == infinity) return;
  if (affine_rule_.may_fit(limit / 2)) {
    keeps_time_for_rule_ = true;
    for_affine_rule_ = (affine_rule_.is_lp() ? share::affine_lp_time : share::affine_mip_time) * limit;
  }
  if (for_affine_rule_ > 0 && !affine_rule_.is_lp()) for_first_proof_ = share::first_proof_time * limit;
  for_last_proof_ = share::last_proof_time * limit;
  solver.reserve(std::max(for_first_proof_ + for_affine_rule_, for_last_proof_));
}

bool TimeReserve::spend(BestCandidate& candidate) {
  if (affine_rule_.is_due()) affine_rule_.solve(solver_->effort() / 3, candidate);
  if (for_first_proof_ > 0 && affine_rule_.is_open() && solver_->only_reserve_is_left()) {
    for_first_proof_ = 0;
    solver_->reserve(for_affine_rule_);
    return true;
  }
  if (for_affine_rule_ > 0 && (solver_->only_reserve_is_left() || !affine_rule_.is_open())) {
    for_affine_rule_ = 0;
    solver_->reserve(0);
    if (affine_rule_.is_open()) affine_rule_.solve(infinity, candidate);
    solver_->reserve(for_last_proof_);
  }
  if (!solver_->only_reserve_is_left()) return false;
  solver_->reserve(0);
  return true;
}

}  // namespace seawall
