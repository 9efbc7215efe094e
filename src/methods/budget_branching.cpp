#include "methods/budget_branching.hpp"

#include <array>
#include <atomic>
#include <map>
#include <utility>

#include "mip/dive.hpp"
#include "mip/effort.hpp"
#include "mip/team.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// The first job is this thread's.
void share_out(const std::vector<std::function<void(Solver&)>>& jobs, Solver& solver) {
  std::atomic<std::size_t> taken = 1;
  Team team(solver, jobs.size());
  team.run([&](std::size_t member) {
    for (std::size_t next = member == 0 ? 0 : taken++; next < jobs.size(); next = taken++) jobs[next](team[member]);
  });
}

// Those of the checkpoint, if they cover this very range with no hole. Otherwise the whole.
std::multimap<double, Interval> recall_parts(Interval range, const Board& board) {
  std::vector<Part> parts = board.master_state().parts;
  std::ranges::sort(parts, {}, [](const Part& part) { return part.values.lower; });
  std::multimap<double, Interval> open;
  double reached = range.lower;
  for (const auto& [bound, values] : parts) {
    if (values.lower != std::exchange(reached, values.upper)) break;
    open.emplace(bound, values);
  }
  if (parts.empty() || open.size() < parts.size() || reached != range.upper) return {{board.lower(), range}};
  return open;
}

}  // namespace

void branch_on_multiplier(Interval range, const std::function<Subproblem(Interval)>& counterpart,
                          const std::function<void(const Binding&, const Point&)>& offer, Context& context) {
  Board& board = context.board;
  Solver& solver = context.solver;
  std::multimap<double, Interval> open = recall_parts(range, board);
  const auto is_open = [&] { return !open.empty() && open.begin()->first < board.cutoff(); };
  const auto raise_bound = [&](double of_others) {
    const double least = std::min(of_others, open.empty() ? infinity : open.begin()->first);
    if (least < infinity || board.has_decision()) board.raise_bound(least);
  };
  double dived_at = open.size() > 1 && board.has_decision() ? open.begin()->second.width() : infinity;
  while (is_open() && open.size() <= tuning::static_model::most_splits &&
         open.begin()->second.width() > tuning::static_model::narrowest_part * range.width()) {
    const auto [bound, part] = *open.begin();
    const double middle = (part.lower + part.upper) / 2;
    const std::array halves{Interval{.lower = part.lower, .upper = middle},
                            Interval{.lower = middle, .upper = part.upper}};
    std::vector<std::function<void(Solver&)>> jobs;
    if (part.width() < dived_at / 3) {
      dived_at = part.width();
      jobs.emplace_back([&, fixed = counterpart({.lower = middle, .upper = middle})](Solver& own) {
        if (const Solution found = dive(fixed.program, own); found.solved()) offer(fixed.binding, found.values);
        context.enter(Phase::master);
      });
    }
    std::array<double, 2> bounds{};
    for (std::size_t k = 0; k < halves.size(); ++k) {
      jobs.emplace_back([&least = bounds.at(k), lp = counterpart(halves.at(k)).program.relaxed()](Solver& own) {
        least = own.solve(lp, {.decisive = true, .interior = suits_interior_point(lp)}).bound;
      });
    }
    share_out(jobs, solver);
    open.erase(open.begin());
    for (std::size_t k = 0; k < halves.size(); ++k) open.emplace(std::max(bound, bounds.at(k)), halves.at(k));
    MasterState state;
    for (const auto& [least, values] : open) state.parts.push_back({.bound = least, .values = values});
    board.keep(state);
    raise_bound(infinity);
  }
  // The best part is an easy MIP, and its decision often settles the rest. Otherwise one MIP takes all that is left.
  double finished = infinity;
  for (bool takes_all = false; is_open(); takes_all = true) {
    auto [bound, part] = *open.begin();
    do {
      part = {.lower = std::min(part.lower, open.begin()->second.lower),
              .upper = std::max(part.upper, open.begin()->second.upper)};
      open.erase(open.begin());
    } while (takes_all && is_open());
    context.enter(Phase::master);
    const auto [program, binding] = counterpart(part);
    const Solution best = solver.solve_within(infinity, program,
                                              {.absolute_gap = 0.9 * board.allowed_gap(bound),
                                               .cutoff = board.cutoff(),
                                               .decisive = true,
                                               .heuristics = true,
                                               .untuned = true});
    if (best.objective < infinity) offer(binding, best.values);
    finished = std::min(finished, std::max(bound, best.bound));
    raise_bound(finished);
    if (best.outcome == Outcome::stopped) throw Stopped();
  }
}

}  // namespace seawall
