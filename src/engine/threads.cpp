#include "engine/threads.hpp"

#include <atomic>
#include <new>

#include "mip/team.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

// The first thread must not ask a team that is gone.
class PollingHook {
 public:
  PollingHook(Context& context, std::function<bool()> hook) : context_(&context) { context.on_poll = std::move(hook); }
  PollingHook(const PollingHook&) = delete;
  PollingHook& operator=(const PollingHook&) = delete;
  ~PollingHook() { context_->on_poll = nullptr; }

 private:
  Context* context_;
};

}  // namespace

Status on_threads(Context& context, std::size_t most, const std::function<Status(Context&, int threads)>& work) {
  std::atomic<bool> is_over = false;
  const Clock clock = context.clock;
  Team team(context.solver, most, [&] {
    team.wait_for_cores();
    return clock.deadline() - clock.seconds();
  });
  const int threads = static_cast<int>(team.size());
  if (threads == 1) return work(context, 1);
  const auto help = [&, threads](std::size_t member) {
    try {
      Context own(context, team[member], static_cast<int>(member));
      if (work(own, threads) == Status::unproven || own.board.closed()) is_over = true;
    } catch (const Stopped&) {         // NOLINT(bugprone-empty-catch): what it has proven is on the board
    } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch)
    }
  };
  team.start(help, context.solver.parameters.threads.delay);

  Status status = Status::unproven;
  try {
    const PollingHook hook(context, [&] {
      team.check();
      return is_over.load();
    });
    status = work(context, threads);
  } catch (const Stopped&) {
    if (!is_over) throw;
    if (context.board.closed()) status = Status::optimal;
    if (!context.out_of_iterations()) context.end_iteration();
  }
  team.stop();
  team.check();
  if (status == Status::infeasible && context.board.has_decision())
    throw SolverError("one thread finds no solution where another has proven a decision");
  return status;
}

}  // namespace seawall
