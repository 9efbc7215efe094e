#include "mip/dive.hpp"

#include <utility>

#include "mip/effort.hpp"

namespace seawall {
namespace {

class Dive {
 public:
  Dive(const Program& mip, Solver& solver, Rounding rounding)
      : solver_(&solver),
        to_nearest_(rounding == Rounding::nearest),
        lp_(mip.relaxed()),
        costs_(lp_.reduced_costs(std::vector<double>(lp_.rows.size()))),
        node_(solver.solve(lp_, {.interior = to_nearest_ && suits_interior_point(lp_)})) {
    for (int column = 0; std::cmp_less(column, mip.columns.size()); ++column) {
      if (mip.columns[column].integer) open_.push_back(column);
    }
  }

  Solution run() {
    if (!node_.solved()) return {};
    const double bound = node_.bound;
    if (to_nearest_) fix_all_but_core();
    constexpr int most_steps = 100;
    try {
      for (int step = 0; !open_.empty() && step < most_steps; ++step) {
        if (to_nearest_ && step % 4 == 0) try_rounding_down();
        if (!fix_some()) break;
      }
    } catch (const Stopped&) {  // NOLINT(bugprone-empty-catch): the next solve throws it again
    }
    if (open_.empty() && node_.objective < best_.objective) best_ = node_;
    best_.bound = bound;
    return best_;
  }

 private:
  // So that a dive which is stopped has something to show.
  void try_rounding_down() {
    Program rounded = lp_;
    for (const int column : open_) {
      rounded.columns[column].lower = rounded.columns[column].upper =
          std::floor(node_.values[column] + tolerance::margin);
    }
    if (Solution found = solver_->solve(rounded); found.objective < best_.objective) best_ = std::move(found);
  }

  [[nodiscard]] bool is_whole(int column) const {
    return std::abs(node_.values[column] - std::round(node_.values[column])) <= tolerance::margin;
  }
  [[nodiscard]] double target(int column) const {
    const double value = node_.values[column];
    if (to_nearest_ || costs_[column] == 0 || is_whole(column)) return std::round(value);
    return costs_[column] > 0 ? std::ceil(value) : std::floor(value);
  }
  [[nodiscard]] double distance(int column) const { return std::abs(node_.values[column] - target(column)); }

  // The core is the fractional integers, and those that would cost least to move. Presolve takes the rest away.
  void fix_all_but_core() {
    const Point costs = lp_.reduced_costs(node_.duals);
    std::ranges::stable_sort(open_, {}, [&](int column) { return is_whole(column) ? std::abs(costs[column]) : -1; });
    const std::ptrdiff_t core = 200 + 2 * std::ranges::count_if(open_, [&](int column) { return !is_whole(column); });
    for (; core < std::ssize(open_); open_.pop_back()) {
      lp_.columns[open_.back()].lower = lp_.columns[open_.back()].upper = std::round(node_.values[open_.back()]);
    }
  }

  // A share of the fractional ones go, the nearest to their targets and then the cheapest first. If that fails, fewer
  // do, or one the other way.
  bool fix_some() {
    std::vector<int> columns = open_;
    std::erase_if(columns, [&](int column) { return is_whole(column); });
    if (columns.empty()) return try_fixing(open_, false);
    std::ranges::stable_sort(columns, {}, [&](int column) {
      const double harm = costs_[column] * (target(column) - node_.values[column]);
      return std::pair(std::round(distance(column) / tolerance::margin), harm);
    });
    const std::size_t parts = to_nearest_ ? 3 : 6;
    do {
      columns.resize((columns.size() + parts - 1) / parts);
      if (try_fixing(columns, false)) return true;
    } while (columns.size() > 1);
    return try_fixing(columns, true);
  }

  bool try_fixing(const std::vector<int>& columns, bool the_far_way) {
    const Box before = lp_.columns;
    for (const int column : columns) {
      const double value = node_.values[column];
      const double far = value < target(column) ? std::floor(value) : std::ceil(value);
      lp_.columns[column].lower = lp_.columns[column].upper = the_far_way ? far : target(column);
    }
    Solution child = solver_->solve(
        lp_, {.interior = suits_interior_point(lp_) && node_.basis.columns.empty(), .basis = &node_.basis});
    if (!child.solved()) {
      lp_.columns = before;
      return false;
    }
    node_ = std::move(child);
    std::erase_if(open_, [&](int column) { return lp_.columns[column].lower == lp_.columns[column].upper; });
    return true;
  }

  Solver* solver_;
  bool to_nearest_;
  Program lp_;
  Point costs_;
  Solution node_;
  Solution best_;
  std::vector<int> open_;
};

}  // namespace

Solution dive(const Program& mip, Solver& solver, Rounding rounding) { return Dive(mip, solver, rounding).run(); }

}  // namespace seawall
