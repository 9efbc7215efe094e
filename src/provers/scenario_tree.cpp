#include "provers/scenario_tree.hpp"

#include <utility>

#include "form/classify.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// The most that some whole deviations and one fraction can add. The losses fall.
double most_lost(const std::vector<double>& losses, int whole, double fraction) {
  double sum = 0;
  for (int k = 0; k < whole && std::cmp_less(k, losses.size()); ++k) sum += losses[k];
  return fraction > 0 && std::cmp_less(whole, losses.size()) ? sum + fraction * losses[whole] : sum;
}

}  // namespace

ScenarioTree::ScenarioTree(const Form& at_x, const Deviations& deviations, Solver& solver, double gap)
    : form_(&at_x),
      deviations_(&deviations),
      solver_(&solver),
      gap_(gap),
      is_lp_(!has_integer_recourse(at_x)),
      recourse_(at_x, solver),
      patience_(deviations.most + 1,
                is_lp_ && std::ranges::count(factors_of(at_x), true) == 0 ? tuning::branching::patience : 0) {}

void ScenarioTree::plant() {
  highest_ = -infinity;
  open_ = {{.columns = form_->u, .whole = deviations_->most, .fraction = deviations_->fraction}};
}

void ScenarioTree::take_half_of(ScenarioTree& other) {
  if (!open_.empty()) return;
  std::vector<Subtree> all = std::exchange(other.open_, {});
  for (std::size_t k = 0; k < all.size(); ++k) (k % 2 == 0 ? other.open_ : open_).push_back(std::move(all[k]));
}

double ScenarioTree::bound() const {
  double most = highest_;
  for (const Subtree& node : open_) most = std::max(most, node.bound);
  return most;
}

Point ScenarioTree::grow(double level, double budget) {
  const double end = solver_->effort() + budget;
  while (!open_.empty() && solver_->effort() < end) {
    const Subtree node = open_.back();
    if (node.bound <= level) {
      highest_ = std::max(highest_, node.bound);
      open_.pop_back();
      continue;
    }
    Point point = deviations_->nominal;
    for (const auto& [column, share] : node.steps) deviations_->deviate(point, column, share);
    const Scenario here = respond(point, level, node.columns.empty());
    std::vector<Slopes> slopes =
        here.defeats() || node.columns.empty() ? std::vector<Slopes>() : slopes_at(node, here, level);
    // Only now, since a solve that is stopped must leave the node open.
    open_.pop_back();
    highest_ = std::max(highest_, here.cost);
    branch(node, here, std::move(slopes), level);
    if (here.cost > level) return point;
  }
  return {};
}

// Unless it costs more than the level, the response need not be the best.
Scenario ScenarioTree::respond(const Point& point, double level, bool is_leaf) {
  if (is_lp_ && is_leaf) {
    if (const double cost = recourse_.cost_at(point); cost < infinity) return {.cost = cost};
  } else if (is_lp_) {
    if (Estimate found = recourse_.estimate(point); found.feasible)
      return {.point = std::move(found.point), .cost = found.cost};
  } else if (Point found = recourse_.any_response_below(point, level); !found.empty()) {
    const double cost = form_->cost.at(found);
    return {.point = std::move(found), .cost = cost};
  }
  return recourse_.best_response(point, gap_);
}

std::vector<ScenarioTree::Slopes> ScenarioTree::slopes_at(const Subtree& node, const Scenario& here, double level) {
  std::vector<double> losses = deviations_->losses(here.point, node.columns);
  std::vector<Slopes> slopes;
  for (std::size_t k = 0; k < losses.size(); ++k)
    slopes.push_back({.column = node.columns[k], .losses = {losses[k], infinity}});
  std::ranges::sort(losses, std::greater());
  const double budget = std::min<double>(node.whole + node.fraction, static_cast<double>(slopes.size()));
  if (budget <= 1 || here.cost + most_lost(losses, node.whole, node.fraction) <= level) return slopes;
  Point point = here.point;
  int& patience = patience_[node.whole];
  for (auto one = slopes.begin(); one != slopes.end() && patience > 0; ++one) {
    deviations_->deviate(point, one->column, budget);
    one->losses[1] = std::max(0.0, recourse_.cost_at(point) - here.cost) / budget;
    deviations_->deviate(point, one->column, 0);
    patience += one->losses[1] < infinity ? 1 : -1;
  }
  return slopes;
}

// Each child has one more deviation, and leaves out those that come before it. The most harmful come first, so the
// later children are soon pruned.
void ScenarioTree::branch(const Subtree& node, const Scenario& here, std::vector<Slopes> slopes, double level) {
  std::ranges::stable_sort(slopes, {}, [](const Slopes& one) { return std::min(one.losses[0], one.losses[1]); });
  solver_->charge(2e-6 + 2e-7 * static_cast<double>(slopes.size()));
  std::vector<int> later;
  std::array<std::vector<double>, 2> later_losses;
  for (const auto& [column, losses] : slopes) {
    for (const bool is_whole : {false, true}) {
      const double share = is_whole ? 1 : node.fraction;
      if (is_whole ? node.whole == 0 : share == 0 || form_->box[column].integer) continue;
      Subtree child{.whole = node.whole - (is_whole ? 1 : 0), .fraction = node.fraction * (is_whole ? 1 : 0)};
      child.bound = node.bound;
      for (std::size_t k = 0; k < losses.size(); ++k) {
        const double rest = most_lost(later_losses.at(k), child.whole, child.fraction);
        child.bound = std::min(child.bound, here.cost + share * losses.at(k) + rest);
      }
      if (!deviations_->has_room(here.point, column, share)) continue;
      if (child.bound <= level) {
        highest_ = std::max(highest_, child.bound);
        continue;
      }
      child.steps = node.steps;
      child.steps.push_back({.column = column, .share = share});
      if (child.whole > 0 || child.fraction > 0) child.columns = later;
      open_.push_back(std::move(child));
    }
    later.push_back(column);
    for (std::size_t k = 0; k < losses.size(); ++k) {
      std::vector<double>& sorted = later_losses.at(k);
      sorted.insert(std::ranges::upper_bound(sorted, losses.at(k), std::greater()), losses.at(k));
    }
  }
}

}  // namespace seawall
