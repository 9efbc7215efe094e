#include "mip/spatial_branching.hpp"

#include <utility>

#include "mip/bound_tightening.hpp"
#include "mip/gadgets.hpp"
#include "mip/pseudocosts.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class SpatialBranching {
 public:
  SpatialBranching(const Program& program, const Request& request, std::optional<double> budget, Solver& solver)
      : program_(&program), request_(request), budget_(budget), solver_(&solver), pseudocosts_(program.columns.size()) {
    for (int column = 0; std::cmp_less(column, program.columns.size()); ++column) {
      if (program.columns[column].integer) integers_.push_back(column);
    }
    if (integers_.size() > tuning::spatial::most_integers) integers_.clear();
  }

  Solution run() {
    const double end =
        solver_->effort() + std::max(budget_.value_or(infinity), solver_->parameters.least_budget_if_small);
    while (!open_.empty() && open_.front().bound < level()) {
      const bool may_stop = best_.objective < infinity || !request_.needs_point || request_.cutoff < infinity;
      if (may_stop && solver_->effort() > end) return result(true);
      std::ranges::pop_heap(open_, std::greater(), &Subbox::bound);
      Subbox node = std::move(open_.back());
      open_.pop_back();
      const double bound = node.bound;
      const Outcome outcome = explore(std::move(node));
      if (outcome == Outcome::unbounded) return {.outcome = outcome};
      if (outcome != Outcome::stopped) continue;
      closed_bound_ = std::min(closed_bound_, bound);
      return result(true);
    }
    return result(false);
  }

 private:
  struct Subbox {
    double bound = -infinity;
    std::vector<std::pair<int, Interval>> branches{};
    Pseudocosts::Move move{};
    Basis basis{};
  };

  // A node whose bound reaches this is of no interest.
  [[nodiscard]] double level() const {
    if (best_.objective == infinity) return request_.cutoff;
    const double size = std::abs(best_.objective);
    return best_.objective -
           std::max({request_.absolute_gap, request_.relative_gap * size, tolerance::margin * std::max(1.0, size)});
  }

  Solution result(bool stopped) {
    best_.bound = std::min({best_.objective, closed_bound_, open_.empty() ? infinity : open_.front().bound});
    best_.outcome = stopped ? Outcome::stopped : best_.objective < infinity ? Outcome::solved : Outcome::infeasible;
    best_.basis = {};
    return std::move(best_);
  }

  [[nodiscard]] Program envelope_over(Box box) const {
    Program linear = *program_;
    linear.columns = std::move(box);
    linear.nonconvex.clear();
    for (const auto& [product, left, right] : program_->nonconvex)
      add_envelope(linear, Linear::of(product), Linear::of(left), Linear::of(right));
    return linear;
  }

  Solution solve(const Program& linear, Request request) {
    request.absolute_gap = request_.absolute_gap / 2;
    request.relative_gap = request_.relative_gap / 2;
    return budget_ ? solver_->solve_within(infinity, linear, request) : solver_->solve(linear, request);
  }

  Outcome explore(Subbox node) {
    ++nodes_;
    Box box = program_->columns;
    for (const auto& [column, values] : node.branches)
      box[column] = {.lower = values.lower, .upper = values.upper, .integer = box[column].integer};
    solver_->charge(1e-7 * static_cast<double>(program_->size()));
    if (!tighten_bounds(*program_, box)) return Outcome::infeasible;
    Program linear = envelope_over(box);
    if (!integers_.empty()) linear.relax();
    Solution relaxed = solve(linear, {.cutoff = linear.is_lp() ? infinity : level(),
                                      .decisive = request_.decisive || request_.doubted,
                                      .basis = linear.is_lp() ? &node.basis : nullptr});
    if (relaxed.outcome == Outcome::stopped || relaxed.outcome == Outcome::unbounded) return relaxed.outcome;
    if (node.move.column >= 0 && relaxed.solved()) pseudocosts_.learn(node.move, relaxed.bound - node.bound);
    node.bound = std::max(node.bound, relaxed.bound);
    node.basis = relaxed.basis;
    if (relaxed.solved() && node.bound < level() && branch(node, box, relaxed)) return Outcome::solved;
    closed_bound_ = std::min(closed_bound_, node.bound);
    return relaxed.outcome;
  }

  // False if the point solves the program itself.
  bool branch(const Subbox& node, const Box& box, const Solution& relaxed) {
    Point point = relaxed.values;
    for (std::size_t k = 0; k < point.size(); ++k) point[k] = std::clamp(point[k], box[k].lower, box[k].upper);
    int column = pseudocosts_.choose(integers_, point);
    if (column < 0) column = most_missed_factor(box, point);
    if (column < 0 || completions_ <= tuning::spatial::share_of_completions * nodes_) complete(point);
    if (column < 0 && relaxed.objective >= level()) return false;
    // Times a big-M, an integer that is all but whole can still open a row.
    if (column < 0) column = pseudocosts_.choose(integers_, point, 0);
    if (column < 0) {
      best_ = relaxed;
      return false;
    }
    const auto [lower, upper, is_integer] = box[column];
    const double middle = (point[column] + (lower + upper) / 2) / 2;
    const double below = is_integer ? std::floor(point[column]) : middle;
    const double above = is_integer ? below + 1 : middle;
    for (const bool is_up : {false, true}) {
      Subbox child = node;
      std::erase_if(child.branches, [&](const auto& old) { return old.first == column; });
      child.branches.emplace_back(column, Interval{.lower = is_up ? above : lower, .upper = is_up ? upper : below});
      child.move = {.column = is_integer ? column : -1, .distance = (is_up ? above : below) - point[column]};
      open_.push_back(std::move(child));
      std::ranges::push_heap(open_, std::greater(), &Subbox::bound);
    }
    return true;
  }

  // By what its products are missed by, times the share of its range that is left. The earlier column of a product is
  // the decision. -1 if all products hold.
  [[nodiscard]] int most_missed_factor(const Box& box, const Point& point) const {
    std::map<int, double> scores;
    for (const auto& [product, left, right] : program_->nonconvex) {
      const double miss = std::abs(point[product] - point[left] * point[right]);
      if (miss <= tolerance::feasibility * std::max(1.0, std::abs(point[product]))) continue;
      for (const int factor : {left, right}) {
        const double width = range(box[factor]).width();
        const double weight = factor == std::min(left, right) ? tuning::spatial::weight_of_decision : 1;
        if (width > tolerance::feasibility)
          scores[factor] += weight * miss * width / range(program_->columns[factor]).width();
      }
    }
    return scores.empty() ? -1
                          : std::ranges::max_element(scores, {}, [](const auto& one) { return one.second; })->first;
  }

  // With one factor of each product held, the envelopes are exact.
  void complete(const Point& point) {
    ++completions_;
    Box box = program_->columns;
    for (const Nonconvex& term : program_->nonconvex) {
      const int held = std::min(term.left, term.right);
      box[held].lower = box[held].upper = std::clamp(point[held], box[held].lower, box[held].upper);
    }
    const double cutoff = std::min(best_.objective, request_.cutoff);
    Solution found = solve(envelope_over(std::move(box)), {.cutoff = cutoff});
    if (found.solved() && found.objective < cutoff) best_ = std::move(found);
  }

  const Program* program_;
  Request request_;
  std::optional<double> budget_;
  Solver* solver_;
  /// Those that the tree branches on. Where there are many, it leaves them all to the back end.
  std::vector<int> integers_;
  Pseudocosts pseudocosts_;
  /// A heap, by their bounds.
  std::vector<Subbox> open_{{}};
  double closed_bound_ = infinity;
  Solution best_;
  int nodes_ = 0;
  int completions_ = 0;
};

}  // namespace

Solution solve_by_spatial_branching(const Program& program, const Request& request, std::optional<double> budget,
                                    Solver& solver) {
  Solution best = SpatialBranching(program, request, budget, solver).run();
  if (best.outcome != Outcome::unbounded) return best;
  // No ray moves a factor, so it is a ray of the program too, if that has a point.
  Program any_point = program;
  any_point.minimize(0);
  const Solution point = SpatialBranching(any_point, {.decisive = true}, budget, solver).run();
  return point.outcome == Outcome::infeasible ? point
                                              : Solution{.outcome = point.solved() ? best.outcome : point.outcome};
}

}  // namespace seawall
