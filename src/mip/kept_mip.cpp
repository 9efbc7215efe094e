#include "mip/kept_mip.hpp"

#include <utility>

namespace seawall {

KeptMip::KeptMip(Program mip, Solver& solver)
    : program(std::move(mip)),
      solver_(&solver),
      relaxation_(program.relaxed(), solver),
      pseudocosts_(program.columns.size()) {}

Solution KeptMip::solve(const Request& request) {
  constexpr double first_budget = 0.03;
  request_ = request;
  best_ = {.outcome = Outcome::infeasible, .bound = infinity};
  const double start = solver_->effort();
  if (relaxation_.has_tableau() && wasted_ <= first_budget + of_back_end_.total / 3) {
    end_ = start + first_budget + (of_back_end_.count > 0 ? 2 * of_back_end_.mean() : 0);
    Program& lp = relaxation_.program;
    lp.objective = program.objective;
    for (std::size_t k = 0; k < lp.columns.size(); ++k)
      lp.columns[k] = {.lower = program.columns[k].lower, .upper = program.columns[k].upper};
    for (std::size_t k = 0; k < lp.rows.size(); ++k) lp.rows[k].body.constant = program.rows[k].body.constant;
    if (branch(relaxation_.solve(true))) {
      best_.bound = std::min(best_.bound, best_.objective);
      return best_;
    }
    wasted_ += solver_->effort() - start;
  }
  const double before = solver_->effort();
  Solution found = solver_->solve(program, request);
  of_back_end_.add(solver_->effort() - before);
  return found;
}

// A node with this bound holds nothing that is wanted.
double KeptMip::threshold() const {
  const double least_gap = std::max(
      tolerance::rounding / 10, std::max(tolerance::rounding / 10, request_.relative_gap) * std::abs(best_.objective));
  return best_.solved() ? std::min(request_.cutoff, best_.objective - std::max(request_.absolute_gap, least_gap))
                        : request_.cutoff;
}

// NOLINTBEGIN(misc-no-recursion): the budget limits it
// False if it gave up.
bool KeptMip::branch(const Solution& node) {
  if (node.outcome == Outcome::infeasible) return true;
  if (!node.solved() || solver_->effort() > end_) return false;
  if (node.bound >= threshold()) {
    best_.bound = std::min(best_.bound, node.bound);
    return true;
  }
  const std::optional<int> column = branching_column(node.values);
  if (!column) return take(node.values);
  std::vector<std::pair<int, Domain>> undo;
  fix_by_reduced_costs(node, undo);
  const bool up = node.values[*column] - std::floor(node.values[*column]) > 0.5;
  const bool done = try_child(node, *column, up) && try_child(node, *column, !up);
  for (const auto& [fixed, domain] : undo) relaxation_.program.columns[fixed] = domain;
  return done;
}

bool KeptMip::try_child(const Solution& node, int column, bool up) {
  if (node.bound >= threshold()) return branch(node);
  Domain& domain = relaxation_.program.columns[column];
  const Domain whole = domain;
  const double side = (up ? domain.lower : domain.upper) = std::floor(node.values[column]) + (up ? 1 : 0);
  const Solution child = relaxation_.solve(true);
  if (child.solved()) {
    const double rate = std::max(0.0, child.bound - node.bound) / std::max(1e-3, std::abs(side - node.values[column]));
    pseudocosts_[column].at(up ? 1 : 0).add(rate);
    average_.add(rate);
  }
  const bool done = branch(child);
  domain = whole;
  return done;
}
// NOLINTEND(misc-no-recursion)

// False if a big-M has made a row lean on what is rounded off.
bool KeptMip::take(Point values) {
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = program.columns[k].integer ? std::round(values[k]) : values[k];
  const auto holds = [&](const Relation& row) { return row.violation(values) <= tolerance::solver; };
  if (!std::ranges::all_of(program.rows, holds)) return false;
  best_.outcome = Outcome::solved;
  best_.objective = program.objective.at(values);
  best_.values = std::move(values);
  return true;
}

void KeptMip::fix_by_reduced_costs(const Solution& node, std::vector<std::pair<int, Domain>>& undo) {
  Program& lp = relaxation_.program;
  const double room = threshold() - node.bound;
  if (room == infinity) return;
  const Point costs = lp.reduced_costs(node.duals);
  for (int column = 0; std::cmp_less(column, costs.size()); ++column) {
    Domain& domain = lp.columns[column];
    const double end = costs[column] > 0 ? domain.lower : domain.upper;
    if (!program.columns[column].integer || domain.lower == domain.upper || node.values[column] != end ||
        std::abs(costs[column]) < room)
      continue;
    undo.emplace_back(column, std::exchange(domain, {.lower = end, .upper = end}));
    best_.bound = std::min(best_.bound, node.bound + std::abs(costs[column]));
  }
}

std::optional<int> KeptMip::branching_column(const Point& values) const {
  std::optional<int> best;
  double highest = -1;
  for (int column = 0; std::cmp_less(column, values.size()); ++column) {
    const double part = values[column] - std::floor(values[column]);
    if (!program.columns[column].integer || std::min(part, 1 - part) <= tolerance::rounding / 10) continue;
    const auto gain = [&](const Average& known, double distance) {
      return distance * (known.count > 0 ? known : average_).mean() + 1e-3 * average_.mean();
    };
    const double score = gain(pseudocosts_[column][0], part) * gain(pseudocosts_[column][1], 1 - part);
    if (score > highest) std::tie(best, highest) = std::pair(column, score);
  }
  return best;
}

}  // namespace seawall
