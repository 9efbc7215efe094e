#include "methods/ccg/rival.hpp"

#include <utility>

#include "methods/ccg/loop.hpp"
#include "seawall/error.hpp"

namespace seawall {

Rival::Rival(const Form& form, Run& run, const Solver& solver, std::vector<std::string> provers)
    : form_(&form), leader_(&run), leaders_solver_(&solver), provers_(std::move(provers)) {
  const Options& options = run.options();
  const double left = run.seconds_left();
  if (solver.is_small(form.size()) || options.iteration_limit || options.method != Method::exact || left <= 0) return;
  // It ends a little earlier, so that its last proof still counts.
  const std::optional<double> limit = left < infinity ? std::optional(0.98 * left) : std::nullopt;
  Run& own = run_.emplace(run.model(), Options{.gap = options.gap, .time_limit = limit});
  run.exchange(shared_);
  // A quick solve should not pay for it.
  const double delay = solver.takes_all_as_large() ? 0 : std::min(0.2, left / 10);
  thread_.emplace(solver, delay, [&own] { return own.seconds_left(); }, [this](Solver& twin) { iterate(twin); });
  if (has_begun()) run.on_poll = [this] { return overtakes_leader(); };
}

Rival::~Rival() {
  if (!has_begun()) return;
  leader_->on_poll = nullptr;
  thread_.reset();
  // It is too late to act on a contradiction, but not to keep it out.
  ProvenBounds own;
  leader_->exchange(own);
  if (fault_.empty() && own.lower <= shared_.upper && shared_.lower <= own.upper) leader_->exchange(shared_);
}

Status Rival::race(const std::function<Status()>& leaders_loop) {
  try {
    return leaders_loop();
  } catch (const Stopped&) {
    if (!has_won_) throw;
  }
  leader_->end_iteration();
  return Status::optimal;
}

void Rival::iterate(Solver& solver) {
  Run& run = run_.value();
  Loop loop(*form_, run, solver, provers_, 0, LoopRole::rival);
  run.on_poll = [&] {
    keep_in_step(loop);
    return false;
  };
  std::string fault;
  try {
    loop.iterate();
  } catch (const Stopped&) {  // NOLINT(bugprone-empty-catch): what it has proven stands
  } catch (const SolverError& error) {
    fault = error.what();
  }
  const std::scoped_lock lock(guard_);
  fault_ = fault;
  if (fault.empty()) run.exchange(shared_);
}

bool Rival::overtakes_leader() {
  const std::scoped_lock lock(guard_);
  if (!fault_.empty() && has_led_) throw SolverError(fault_);
  if (!fault_.empty() || !leader_->exchange(shared_)) return has_won_;
  has_led_ = true;
  if (leader_->crosses(leader_->lower())) throw SolverError("the bounds of two threads contradict each other");
  has_won_ = leader_->closed();
  return has_won_;
}

// On the rival's thread.
void Rival::keep_in_step(const Loop& loop) {
  if (!loop.owes_affine_rule()) leaders_solver_->hold_second_core().unlock();
  const std::scoped_lock lock(guard_);
  run_.value().exchange(shared_);
}

}  // namespace seawall
