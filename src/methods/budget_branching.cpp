#include "methods/budget_branching.hpp"

#include <map>

#include "mip/dive.hpp"
#include "mip/effort.hpp"

namespace seawall {

void branch_on_multiplier(Interval range, const std::function<Subproblem(Interval)>& counterpart,
                          const std::function<void(const Binding&, const Point&)>& offer, Run& run, Solver& solver) {
  // Then what is left of the gap is the integers' own.
  constexpr double narrowest = 1.0 / 2048;
  std::multimap<double, Interval> open{{run.lower(), range}};
  const auto relaxed_bound = [&](Interval part) {
    const Program lp = counterpart(part).program.relaxed();
    return solver.solve(lp, {.decisive = true, .interior = suits_interior_point(lp)}).bound;
  };
  double finished = infinity;
  for (double dived_at = infinity; !open.empty() && open.begin()->first < run.cutoff();) {
    const auto [bound, part] = *open.begin();
    open.erase(open.begin());
    const double middle = (part.lower + part.upper) / 2;
    run.enter(Phase::master);
    if (part.width() <= narrowest * range.width()) {
      const auto [program, binding] = counterpart(part);
      const Solution best = solver.solve_within(infinity, program,
                                                {.absolute_gap = 0.9 * run.allowed_gap(bound),
                                                 .cutoff = run.cutoff(),
                                                 .decisive = true,
                                                 .heuristics = true,
                                                 .untuned = true});
      if (best.objective < infinity) offer(binding, best.values);
      if (best.outcome == Outcome::stopped) throw Stopped();
      finished = std::min(finished, std::max(bound, best.bound));
    } else {
      if (part.width() < dived_at / 3) {
        dived_at = part.width();
        const auto [program, binding] = counterpart({.lower = middle, .upper = middle});
        if (const Solution found = dive(program, solver); found.solved()) offer(binding, found.values);
        run.enter(Phase::master);
      }
      for (const Interval half :
           {Interval{.lower = part.lower, .upper = middle}, Interval{.lower = middle, .upper = part.upper}}) {
        open.emplace(bound < run.cutoff() ? std::max(bound, relaxed_bound(half)) : bound, half);
      }
    }
    const double least = std::min({finished, run.upper(), open.empty() ? infinity : open.begin()->first});
    if (least < infinity) run.raise_bound(least);
  }
}

}  // namespace seawall
