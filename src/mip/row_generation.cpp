#include "mip/row_generation.hpp"

#include <utility>

namespace seawall {

std::optional<Solution> solve_by_row_generation(const Program& lp, Solver& solver) {
  constexpr std::size_t short_row = 8;
  constexpr int most_rounds = 40;
  Program part = lp;
  part.rows.clear();
  std::vector<const Relation*> waiting;
  for (const Relation& row : lp.rows) {
    if (row.equation || row.body.terms.size() > short_row) {
      part.rows.push_back(row);
    } else {
      waiting.push_back(&row);
    }
  }
  const auto batch = static_cast<std::ptrdiff_t>(lp.rows.size() / 25 + 1);
  Solution best;
  for (int round = 0; round < most_rounds && 2 * part.rows.size() < lp.rows.size(); ++round) {
    best = solver.solve(part, {.basis = &best.basis});
    if (!best.solved()) break;
    const auto slack = [&](const Relation* row) { return row->body.at(best.values); };
    const auto violated =
        std::ranges::partition(waiting, [&](const Relation* row) { return slack(row) >= -tolerance::solver; });
    if (violated.empty()) {
      best.duals.clear();
      return best;
    }
    // If the first solution breaks few rows, each round will uncover only a few more.
    if (round == 0 && 4 * std::ssize(violated) < batch) break;
    const auto worst = waiting.end() - std::min(batch, std::ssize(violated));
    std::ranges::nth_element(violated, worst, std::greater(), slack);
    for (auto row = worst; row != waiting.end(); ++row) part.rows.push_back(**row);
    waiting.erase(worst, waiting.end());
  }
  return std::nullopt;
}

}  // namespace seawall
