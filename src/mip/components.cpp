#include "mip/components.hpp"

#include <map>
#include <utility>

#include "mip/partition.hpp"
#include "mip/turn.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

struct Component {
  /// By their numbers in the whole.
  std::vector<int> columns{};
  std::vector<int> rows{};
  int integers = 0;
};

// Each has an integer. Those without join the first, and the smallest are joined, since every solve has an overhead.
std::vector<Component> components_of(const Program& mip) {
  Partition partition(mip.columns.size());
  for (const Relation& row : mip.rows) {
    for (const Term& term : row.body.terms) partition.join(term.column, row.body.terms.front().column);
  }
  std::map<int, std::size_t> homes;
  std::vector<int> integers(mip.columns.size());
  std::vector<std::size_t> sizes(mip.columns.size());
  for (int column = 0; std::cmp_less(column, mip.columns.size()); ++column) {
    integers[partition.root(column)] += mip.columns[column].integer ? 1 : 0;
    ++sizes[partition.root(column)];
  }
  std::vector<Component> all(1);
  for (std::size_t root = 0, size = 0; root < sizes.size(); ++root) {
    if (integers[root] == 0) continue;
    if (size >= tuning::components::least_columns) all.emplace_back();
    size = (all.back().integers > 0 ? size : 0) + sizes[root];
    all.back().integers += integers[root];
    homes[static_cast<int>(root)] = all.size() - 1;
  }
  if (all.size() == 1) return all;
  for (int column = 0; std::cmp_less(column, mip.columns.size()); ++column)
    all[homes[partition.root(column)]].columns.push_back(column);
  for (int number = 0; const Relation& row : mip.rows)
    all[row.body.terms.empty() ? 0 : homes[partition.root(row.body.terms.front().column)]].rows.push_back(number++);
  return all;
}

std::vector<Program> programs_of(const Program& mip, const std::vector<Component>& components) {
  const Point costs = mip.reduced_costs(std::vector<double>(mip.rows.size()));
  Binding places(mip.columns.size());
  std::vector<Program> programs;
  for (const Component& component : components) {
    Program& part = programs.emplace_back();
    for (const int column : component.columns) {
      places[column] = Linear::of(static_cast<int>(part.columns.size()));
      part.columns.push_back(mip.columns[column]);
      part.objective.add(places[column], costs[column]);
    }
    part.objective.compact();
    for (const int row : component.rows)
      part.require({.body = compose(mip.rows[row].body, places), .equation = mip.rows[row].equation});
  }
  return programs;
}

Solution solve_each(const Program& mip, const std::vector<Component>& components, const Request& request,
                    std::optional<double> budget, Solver& solver) {
  Solution whole{.outcome = Outcome::solved,
                 .objective = mip.objective.constant,
                 .bound = mip.objective.constant,
                 .values = Point(mip.columns.size()),
                 .duals = std::vector<double>(mip.rows.size())};
  const double end = solver.effort() + budget.value_or(infinity);
  bool is_unbounded = false;
  bool has_duals = true;
  for (std::size_t number = 0; const Program& part : programs_of(mip, components)) {
    const double share = std::max(0.0, end - solver.effort()) / static_cast<double>(components.size() - number);
    const auto& [columns, rows, integers] = components[number++];
    const Solution found = budget ? solver.solve_within(share, part, request) : solver.solve(part, request);
    if (found.outcome == Outcome::infeasible) return found;
    if (found.outcome == Outcome::stopped) whole.outcome = Outcome::stopped;
    is_unbounded = is_unbounded || found.outcome == Outcome::unbounded;
    has_duals = has_duals && !found.duals.empty();
    whole.objective += found.objective;
    whole.bound += found.bound;
    whole.iterations += found.iterations;
    for (std::size_t k = 0; k < found.values.size(); ++k) whole.values[columns[k]] = found.values[k];
    for (std::size_t k = 0; k < std::min(rows.size(), found.duals.size()); ++k) whole.duals[rows[k]] = found.duals[k];
  }
  if (is_unbounded) return {.outcome = whole.solved() ? Outcome::unbounded : Outcome::stopped};
  if (whole.objective == infinity) whole.values.clear();
  if (whole.objective == infinity || !has_duals) whole.duals.clear();
  return whole;
}

// The parts' costs may cancel, and the cutoff may lie within their gaps.
bool answers(const Solution& whole, const Request& request) {
  if (!whole.solved() || whole.bound >= request.cutoff) return true;
  const double gap = std::max(request.absolute_gap, request.relative_gap * std::abs(whole.objective));
  return whole.objective < request.cutoff && whole.objective - whole.bound <= gap;
}

}  // namespace

std::optional<Solution> solve_by_components(const Program& mip, const Request& request, std::optional<double> budget,
                                            Solver& solver) {
  if (mip.is_lp() || !mip.nonconvex.empty() || solver.is_small(mip)) return std::nullopt;
  const std::vector<Component> components = components_of(mip);
  const int most = std::ranges::max_element(components, {}, &Component::integers)->integers;
  if (most > tuning::components::largest_share * mip.integers()) return std::nullopt;
  const Turn turn(solver, "components");
  if (!turn) return std::nullopt;
  Request each = request;
  each.absolute_gap /= static_cast<double>(components.size());
  each.cutoff = infinity;
  each.basis = nullptr;
  Solution whole = solve_each(mip, components, each, budget, solver);
  if (!answers(whole, request) &&
      std::max(std::exchange(each.absolute_gap, 0), std::exchange(each.relative_gap, 0)) > 0)
    whole = solve_each(mip, components, each, budget, solver);
  if (whole.objective < request.cutoff || whole.outcome == Outcome::unbounded || whole.bound < request.cutoff)
    return whole;
  return Solution{.outcome = Outcome::infeasible, .bound = whole.bound, .iterations = whole.iterations};
}

}  // namespace seawall
