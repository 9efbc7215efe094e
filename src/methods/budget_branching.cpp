#include "methods/budget_branching.hpp"

#include <array>
#include <map>

#include "mip/background.hpp"
#include "mip/dive.hpp"
#include "mip/effort.hpp"

namespace seawall {

void branch_on_multiplier(Interval range, const std::function<Subproblem(Interval)>& counterpart,
                          const std::function<void(const Binding&, const Point&)>& offer, Run& run, Solver& solver) {
  std::multimap<double, Interval> open{{run.lower(), range}};
  const auto is_open = [&] { return !open.empty() && open.begin()->first < run.cutoff(); };
  const auto raise_bound = [&](double of_others) {
    const double least = std::min(of_others, open.empty() ? infinity : open.begin()->first);
    if (least < infinity || run.has_decision()) run.raise_bound(least);
  };
  // Beyond these, what is left of the gap is the integers' own.
  constexpr double narrowest = 1.0 / 2048;
  constexpr int most_splits = 18;
  double dived_at = infinity;
  for (int splits = 0; is_open() && splits < most_splits && open.begin()->second.width() > narrowest * range.width();
       ++splits) {
    const auto [bound, part] = *open.begin();
    const double middle = (part.lower + part.upper) / 2;
    const std::array halves{Interval{.lower = part.lower, .upper = middle},
                            Interval{.lower = middle, .upper = part.upper}};
    std::vector<std::function<void(Solver&)>> jobs;
    if (part.width() < dived_at / 3) {
      dived_at = part.width();
      jobs.emplace_back([&, fixed = counterpart({.lower = middle, .upper = middle})](Solver& own) {
        if (const Solution found = dive(fixed.program, own); found.solved()) offer(fixed.binding, found.values);
        run.enter(Phase::master);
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
    run.enter(Phase::master);
    const auto [program, binding] = counterpart(part);
    const Solution best = solver.solve_within(infinity, program,
                                              {.absolute_gap = 0.9 * run.allowed_gap(bound),
                                               .cutoff = run.cutoff(),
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
