#include "provers/scenario_tree.hpp"

#include <utility>

#include "form/classify.hpp"
#include "tuning/constants.hpp"

namespace seawall {

// For each of the two linear functions, the most that some deviations can add within a budget.
class ScenarioTree::Knapsacks {
 public:
  explicit Knapsacks(const Deviations& deviations) : weights_(&deviations.weights) {}

  void add(const Slopes& slopes) {
    const double weight = (*weights_)[slopes.column];
    for (std::size_t k = 0; k < items_.size(); ++k) {
      const Item item{.rate = slopes.losses.at(k) / weight, .weight = weight};
      items_.at(k).insert(std::ranges::upper_bound(items_.at(k), item.rate, std::greater(), &Item::rate), item);
    }
  }

  /// The lesser of the two, each on top of a share of the first deviation's loss.
  [[nodiscard]] double most_lost(double room, const Slopes& first = {}, double share = 0) const {
    double least = infinity;
    for (std::size_t k = 0; k < items_.size(); ++k) {
      double sum = share > 0 ? share * first.losses.at(k) : 0;
      double left = room;
      for (auto item = items_.at(k).begin(); item != items_.at(k).end() && left > tolerance::rounding; ++item) {
        sum += item->rate * std::min(left, item->weight);
        left -= item->weight;
      }
      least = std::min(least, sum);
    }
    return least;
  }

 private:
  struct Item {
    double rate;
    double weight;
  };

  const Point* weights_;
  std::array<std::vector<Item>, 2> items_;
};

ScenarioTree::ScenarioTree(const Form& at_x, const Deviations& deviations, Solver& solver, double gap)
    : form_(&at_x),
      deviations_(&deviations),
      solver_(&solver),
      gap_(gap),
      is_lp_(!has_integer_recourse(at_x)),
      recourse_(at_x, solver),
      unlisted_(at_x.box.size()),
      patience_(deviations.most + 2,
                is_lp_ && std::ranges::count(factors_of(at_x), true) == 0 ? tuning::branching::patience : 0) {}

void ScenarioTree::plant() {
  highest_ = -infinity;
  open_ = {{.columns = deviations_->columns, .room = deviations_->budget}};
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
    const bool is_leaf = node.columns.empty() && node.fractional < 0;
    const Scenario here = respond(point, level, is_leaf);
    std::vector<Slopes> slopes = here.defeats() || is_leaf ? std::vector<Slopes>() : slopes_at(node, here, level);
    // Only now, since a solve that is stopped must leave the node open.
    open_.pop_back();
    highest_ = std::max(highest_, here.cost);
    if (!slopes.empty()) branch(node, here, std::move(slopes), level);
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

// Those of the fractional u come last.
std::vector<ScenarioTree::Slopes> ScenarioTree::slopes_at(const Subtree& node, const Scenario& here, double level) {
  std::vector<int> columns = node.columns;
  if (node.fractional >= 0) columns.push_back(node.fractional);
  const std::vector<double> losses = deviations_->losses(here.point, columns);
  if (node.steps.empty() && node.fractional < 0)
    width_ = std::ranges::count_if(losses, [](double loss) { return loss > 0; });
  std::vector<Slopes> slopes;
  Knapsacks all(*deviations_);
  double total = 0;
  for (std::size_t k = 0; k < losses.size(); ++k) {
    const Slopes& one = slopes.emplace_back(columns[k], std::array{losses[k], infinity});
    all.add(one);
    total += deviations_->weights[one.column];
  }
  const double room = std::min(node.room, total);
  int& patience = patience_[std::min(node.steps.size(), patience_.size() - 1)];
  if (room <= deviations_->lightest || patience <= 0 || here.cost + all.most_lost(room) <= level) return slopes;
  Point point = here.point;
  for (auto one = slopes.begin(); one != slopes.end() && patience > 0; ++one) {
    if (one != slopes.begin() && std::prev(one)->column == one->column) {
      one->losses[1] = std::prev(one)->losses[1];
      continue;
    }
    const double reach = room / deviations_->weights[one->column];
    deviations_->deviate(point, one->column, reach);
    one->losses[1] = std::max(0.0, recourse_.cost_at(point) - here.cost) / reach;
    point[one->column] = here.point[one->column];
    patience += one->losses[1] < infinity ? 1 : -1;
  }
  return slopes;
}

// Each child has one more deviation, and leaves out those that come before it. The most harmful come first, so the
// later children are soon pruned.
void ScenarioTree::branch(const Subtree& node, const Scenario& here, std::vector<Slopes> slopes, double level) {
  using enum Deviations::Remainder;
  solver_->charge(2e-6 + 2e-7 * static_cast<double>(slopes.size()));
  std::vector<int> later;
  Knapsacks rest(*deviations_);
  const auto take = [&](const Slopes& first, double share, double room) {
    if (!deviations_->has_room(here.point, first.column, share)) return;
    if (deviations_->remainder == none && room < deviations_->lightest - tolerance::solver) room = 0;
    add_child({.steps = {{.column = first.column, .share = share}},
               .room = room,
               .fractional = first.column == node.fractional ? -1 : node.fractional,
               .bound = here.cost + rest.most_lost(room, first, share)},
              node, later, level);
  };
  if (node.fractional >= 0) {
    const double share = node.room / deviations_->weights[node.fractional];
    if (share > 0 && share < 1) take(slopes.back(), share, 0);
    rest.add(slopes.back());
    slopes.pop_back();
  }
  const double fraction = deviations_->remainder == fixed ? node.room - std::floor(node.room + tolerance::rounding) : 0;
  std::ranges::stable_sort(slopes, {}, [&](const Slopes& one) {
    return std::min(one.losses[0], one.losses[1]) / deviations_->weights[one.column];
  });
  for (const Slopes& one : slopes) ++unlisted_[one.column];
  for (const Slopes& one : slopes) {
    const double weight = deviations_->weights[one.column];
    const bool is_continuous = !form_->box[one.column].integer;
    // The steps of an integer are alike, so one child serves for all.
    if (--unlisted_[one.column] == 0 && weight <= node.room + tolerance::solver) take(one, 1, node.room - weight);
    if (is_continuous && fraction > tolerance::rounding) take(one, fraction, node.room - fraction);
    rest.add(one);
    if (is_continuous && deviations_->remainder == weighted && node.fractional < 0) {
      add_child({.room = node.room, .fractional = one.column, .bound = here.cost + rest.most_lost(node.room)}, node,
                later, level);
    }
    later.push_back(one.column);
  }
}

// The child has only its own step so far.
void ScenarioTree::add_child(Subtree child, const Subtree& parent, const std::vector<int>& columns, double level) {
  child.bound = std::min(child.bound, parent.bound);
  if (child.bound <= level) {
    highest_ = std::max(highest_, child.bound);
    return;
  }
  child.steps.insert(child.steps.begin(), parent.steps.begin(), parent.steps.end());
  if (child.room > tolerance::rounding) {
    child.columns = columns;
  } else {
    child.fractional = -1;
  }
  open_.push_back(std::move(child));
}

}  // namespace seawall
