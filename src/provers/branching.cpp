// Branches on the deviations of a budget set, and so lists only the scenarios that a bound cannot rule out.
//
// The proof needs a worst case at a vertex, as listing does, and that each such vertex is reached from a nominal
// scenario by one deviation after another, of which at most one goes only a part of its way: the vertices are 0-1, or
// the set is a single row.
#include <utility>

#include "form/classify.hpp"
#include "mip/bases.hpp"
#include "mip/team.hpp"
#include "provers/prover.hpp"
#include "provers/scenario_tree.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class Branching final : public Prover {
 public:
  Branching(Search& search, Deviations deviations)
      : search_(&search),
        deviations_(std::move(deviations)),
        team_(search.solver(), has_integer_recourse(search.at_x()) ? 1 : Team::all) {
    trees_.emplace_back(search.at_x(), deviations_, search.solver(), search.gap());
  }

  Finding work(const Goal& goal, double budget) override {
    const Solver& solver = search_->solver();
    const double root = static_cast<double>(search_->at_x().u.size()) * search_->recourse().usual_effort();
    if (root > budget) return {.needs = root};
    const auto core = team_.claim_cores();
    const double end = solver.effort() + budget;
    if (is_done()) {
      if (level_of(goal) >= level_) return {.guarantee = bound(), .needs = infinity};
      // What was pruned may cost more than is now allowed.
      level_ = -infinity;
      while (trees_.size() > 1) trees_.pop_back();
      trees_.front().plant();
    }
    while (!is_done() && solver.effort() < end && !solver.only_reserve_is_left()) {
      level_ = std::max(level_, level_of(goal));
      grow(std::min(tuning::branching::slice, budget));
      if (goal.is_refuted_by(search_->worst())) break;
      if (is_too_large()) return {.guarantee = bound(), .needs = infinity};
    }
    return {.guarantee = bound(), .needs = is_done() ? 0 : budget};
  }

 private:
  [[nodiscard]] double level_of(const Goal& goal) const {
    const Scenario& worst = search_->worst();
    return std::max(goal.level(worst), goal.enough);
  }
  [[nodiscard]] bool is_done() const { return std::ranges::all_of(trees_, &ScenarioTree::is_done); }
  [[nodiscard]] double bound() const { return std::ranges::max_element(trees_, {}, &ScenarioTree::bound)->bound(); }

  // Then only the bound of the root is to be had.
  [[nodiscard]] bool is_too_large() const {
    const auto count = static_cast<double>(trees_.front().width());
    return count_subsets(count, std::min<double>(deviations_.most, count / 2)) > tuning::branching::most_scenarios;
  }

  void grow(double budget) {
    const std::size_t count = std::exchange(has_begun_, true) ? team_.size() : 1;
    while (trees_.size() < count)
      trees_.emplace_back(search_->at_x(), deviations_, team_[trees_.size()], search_->gap());
    for (ScenarioTree& idle : trees_) {
      for (ScenarioTree& other : trees_) idle.take_half_of(other);
    }
    std::vector<Point> found(count);
    const auto grow_one = [&](std::size_t member) { found[member] = trees_[member].grow(level_, budget); };
    count == 1 ? grow_one(0) : team_.run(grow_one);
    for (const Point& worse : found) {
      if (!worse.empty()) search_->climb(search_->visit(worse).uphill());
    }
  }

  Search* search_;
  Deviations deviations_;
  Team team_;
  /// The parts of the one tree that each thread works on.
  std::deque<ScenarioTree> trees_;
  /// The highest at which something was pruned.
  double level_ = infinity;
  /// A tree that is done within one slice is not worth a thread.
  bool has_begun_ = false;
};

}  // namespace

std::unique_ptr<Prover> make_branching(Search& search, Memory& /*memory*/) {
  const Form& at_x = search.at_x();
  if (!has_worst_case_at_vertex(at_x)) return nullptr;
  std::optional<Deviations> deviations = Deviations::of(search);
  return deviations ? std::make_unique<Branching>(search, std::move(*deviations)) : nullptr;
}

}  // namespace seawall
