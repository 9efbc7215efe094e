#include "multistage/defeating_paths.hpp"

#include "multistage/path_tree.hpp"
#include "tuning/constants.hpp"

namespace seawall {

std::vector<Point> defeating_paths(Multistage& space, std::vector<Point> paths) {
  Solver& solver = space.solver;
  const double end = solver.effort() + tuning::multistage::effort_of_defeat;
  const auto defeat = [&](const std::vector<Point>& some) {
    PathTree tree(space.stages);
    for (const Point& path : some) tree.add(path);
    tree.program.minimize(0);
    return solver.solve_within(end - solver.effort(), tree.program).outcome == Outcome::infeasible;
  };
  std::vector<Point> known;
  try {
    for (std::size_t count = paths.size(); count < tuning::multistage::paths_for_defeat; ++count) {
      if (Point path = space.paths.farthest(space.paths.random_direction()); !path.empty())
        paths.push_back(std::move(path));
    }
    if (!defeat(paths)) return {};
    known = std::move(paths);
    // Leaves out ever smaller groups, as long as the others still defeat every policy.
    for (auto size = std::ssize(known) / 2; size > 0; size /= 2) {
      for (std::ptrdiff_t first = 0; first + size <= std::ssize(known) && solver.effort() < end;) {
        std::vector<Point> others = known;
        others.erase(others.begin() + first, others.begin() + first + size);
        if (!others.empty() && defeat(others)) {
          known = std::move(others);
        } else {
          first += size;
        }
      }
    }
  } catch (const Stopped&) {  // NOLINT(bugprone-empty-catch): more paths than needed are a reason too
  }
  return known.size() < tuning::multistage::paths_for_defeat ? known : std::vector<Point>();
}

}  // namespace seawall
