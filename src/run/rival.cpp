#include "run/rival.hpp"

#include <new>
#include <utility>

#include "seawall/error.hpp"

namespace seawall {

Rival::Rival(Run& run, const Solver& solver, Work work) : leader_(&run) {
  const Options& options = run.options();
  const double left = run.seconds_left();
  if (!solver.may_have_twin() || options.iteration_limit || options.method != Method::exact || left <= 0) return;
  // It ends a little earlier, so that its last proof still counts.
  const std::optional<double> limit = left < infinity ? std::optional(0.98 * left) : std::nullopt;
  Run& own = run_.emplace(run.model(), Options{.gap = options.gap, .time_limit = limit});
  run.exchange(shared_);
  // A quick solve should not pay for it.
  const double delay = solver.takes_all_as_large() ? 0 : std::min(0.2, left / 10);
  thread_.emplace(
      solver, delay, [&own] { return own.seconds_left(); },
      [this, work = std::move(work)](Solver& twin) {
        try {
          compete(work, twin);
        } catch (const std::bad_alloc&) {
          is_out_of_memory_ = true;
        }
      });
  if (has_begun()) run.on_poll = [this] { return overtakes_leader(); };
}

Rival::~Rival() {
  if (!has_begun()) return;
  leader_->on_poll = nullptr;
  thread_.reset();
  // It is too late to act on a contradiction, but not to keep it out.
  try {
    ProvenBounds own;
    leader_->exchange(own);
    if (fault_.empty() && own.lower <= shared_.upper && shared_.lower <= own.upper) leader_->exchange(shared_);
  } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): the leader's own bounds stand
  }
}

std::optional<Status> Rival::race(const std::function<std::optional<Status>()>& leaders_work) {
  try {
    const std::optional<Status> found = leaders_work();
    if (has_begun()) hold_against_rival(found);
    return found;
  } catch (const Stopped&) {
    if (!has_won_) throw;
  }
  leader_->end_iteration();
  return Status::optimal;
}

// The leader may have ended on a false answer since it last looked.
void Rival::hold_against_rival(std::optional<Status> found) {
  overtakes_leader();
  if (found == Status::infeasible && leader_->has_decision())
    throw SolverError("one thread finds no solution where the other has proven a decision");
}

void Rival::compete(const Work& work, Solver& solver) {
  Run& run = run_.value();
  run.on_poll = [&] {
    const std::scoped_lock lock(guard_);
    run.exchange(shared_);
    return false;
  };
  std::string fault;
  try {
    work(run, solver);
  } catch (const Stopped&) {  // NOLINT(bugprone-empty-catch): what it has proven stands
  } catch (const SolverError& error) {
    fault = error.what();
  }
  const std::scoped_lock lock(guard_);
  fault_ = std::move(fault);
  if (fault_.empty()) run.exchange(shared_);
}

bool Rival::overtakes_leader() {
  // Otherwise the leader goes on alone, with the memory that the rival has given back.
  if (is_out_of_memory_ && shares_work_) throw std::bad_alloc();
  const std::scoped_lock lock(guard_);
  if (!fault_.empty() && is_relied_on_) throw SolverError(fault_);
  if (!fault_.empty() || !leader_->exchange(shared_)) return has_won_;
  is_relied_on_ = true;
  if (leader_->crosses(leader_->lower())) throw SolverError("the bounds of two threads contradict each other");
  has_won_ = leader_->closed();
  return has_won_;
}

}  // namespace seawall
