// Cuts for a few binary decisions. They ask only that a decision beats the cutoff, which makes them far tighter, and
// lets them fix x without an LP. So no node has a bound before it is closed, and a higher cutoff starts the tree again.
//
// The bound needs an LP recourse. A cut is waived for the decisions that may take its scenario out of the set.
#include <map>
#include <set>
#include <utility>

#include "form/classify.hpp"
#include "master/benders_cut.hpp"
#include "master/node_cuts.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class BinaryCuts final : public NodeCuts {
 public:
  BinaryCuts(const Form& form, Solver& solver)
      : NodeCuts(form),
        form_(&form),
        solver_(&solver),
        recourse_(form, solver, Stage::uncertain),
        cardinalities_(form) {}

  void add_cost(const Point& decision, double least) override;
  Start start(const Wanted& wanted) override;
  void enter(const Leaf& node) override;
  Verdict work_on(Leaf& node, const Wanted& wanted) override;
  [[nodiscard]] double bound_of_closed() const override { return std::min(cutoff_, least_left_); }

 private:
  struct State {
    Fixings fixings;
    /// The cuts that could still bind at the node's parent, of the first `known`.
    std::shared_ptr<const std::vector<int>> cuts;
    std::size_t known = 0;
    /// The last solution.
    Point values;
  };

  struct LiveCut {
    int number;
    double most;
    double excess = 0;
  };

  [[nodiscard]] std::optional<std::vector<LiveCut>> live_cuts(const std::vector<int>& rooms);
  bool solve_relaxation(std::vector<LiveCut> cuts);
  Point try_decision(const Point& values, bool& is_cut);
  Verdict branch(Leaf& node, const std::vector<LiveCut>& cuts);

  const Form* form_;
  Solver* solver_;
  Recourse recourse_;
  Cardinalities cardinalities_;
  std::vector<BendersCut> cuts_;
  /// Of the node at hand.
  State state_;
  double cutoff_ = -infinity;
  /// The decisions that were given out, and those that were cut off, which rounding may bring back.
  std::set<Point> given_;
  std::set<Point> cut_off_;
  std::map<Point, double> least_costs_;
  /// Of the decisions that were given out, and still beat the cutoff.
  double least_left_ = infinity;
};

void BinaryCuts::add_cost(const Point& decision, double least) {
  Point values;
  for (const int column : form_->x) values.push_back(std::round(decision[column]));
  double& known = least_costs_.try_emplace(values, least).first->second;
  known = std::max(known, least);
}

NodeCuts::Start BinaryCuts::start(const Wanted& wanted) {
  if (wanted.cutoff == infinity) return Start::not_yet;
  if (wanted.cutoff <= std::exchange(cutoff_, wanted.cutoff)) return Start::go_on;
  given_.clear();
  cut_off_.clear();
  least_left_ = infinity;
  return Start::afresh;
}

void BinaryCuts::enter(const Leaf& node) {
  if (node.branches.empty()) {
    state_ = {.fixings = Fixings(form_->x.size(), open_x),
              .cuts = std::make_shared<std::vector<int>>(),
              .values = Point(form_->x.size(), 0.5)};
    return;
  }
  state_ = std::any_cast<const State&>(node.inherited);
  const auto& [column, values] = node.branches.back();
  state_.fixings[std::ranges::lower_bound(form_->x, column) - form_->x.begin()] =
      static_cast<std::int8_t>(values.lower);
}

NodeCuts::Verdict BinaryCuts::work_on(Leaf& node, const Wanted& /*wanted*/) {
  const std::vector<int> rooms = cardinalities_.propagate(state_.fixings);
  const Fixings before = state_.fixings;
  const std::optional<std::vector<LiveCut>> cuts = live_cuts(rooms);
  const double completions = cardinalities_.completions(state_.fixings, rooms);
  const bool has_lp = completions > tuning::benders::small_subtree;
  // The rows of the LP are scaled by an excess, which must be that of its own fixings.
  if (cuts && has_lp && state_.fixings != before) return {};
  if (!cuts || !cardinalities_.may_hold(state_.fixings) || (has_lp && !solve_relaxation(*cuts)))
    return {.is_closed = true};
  bool is_cut = false;
  if (completions == 1) state_.values.assign(state_.fixings.begin(), state_.fixings.end());
  const auto is_whole = [](double value) { return std::min(value, 1 - value) < tolerance::margin; };
  if (completions == 1 || (has_lp && std::ranges::all_of(state_.values, is_whole))) {
    for (double& value : state_.values) value = std::round(value);
    if (Point survivor = try_decision(state_.values, is_cut); !survivor.empty()) return {.decision = survivor};
  }
  return is_cut ? Verdict{} : branch(node, *cuts);
}

// Empty if one of them cannot be met. They may fix more x.
std::optional<std::vector<BinaryCuts::LiveCut>> BinaryCuts::live_cuts(const std::vector<int>& rooms) {
  // The newest cuts were made nearby.
  const std::size_t most_recent = state_.known == 0 ? cuts_.size() : tuning::benders::recent_cuts;
  const std::size_t recent = std::min(cuts_.size() - state_.known, most_recent);
  const std::size_t count = state_.cuts->size() + recent;
  std::vector<LiveCut> live;
  std::vector<BendersCut::Room> left(rooms.size());
  solver_->charge(1e-6);
  for (std::size_t k = 0; k < count; ++k) {
    const int number = k < recent ? static_cast<int>(cuts_.size() - 1 - k) : (*state_.cuts)[k - recent];
    solver_->charge(1.5e-9 * static_cast<double>(form_->x.size()));
    std::ranges::transform(rooms, left.begin(), [](int room) { return BendersCut::Room{.left = room}; });
    const Interval excess = cuts_[number].propagate(state_.fixings, cutoff_, cardinalities_, left);
    if (excess.lower > 0 || (k % 16 == 0 && !cardinalities_.may_hold(state_.fixings))) return std::nullopt;
    if (excess.upper > tolerance::margin) live.push_back({.number = number, .most = excess.upper});
  }
  return live;
}

// Finds the point that is deepest inside the cuts, which join the LP as they are needed. False if there is none.
bool BinaryCuts::solve_relaxation(std::vector<LiveCut> cuts) {
  Program lp;
  Binding binding(form_->box.size());
  for (std::size_t k = 0; k < form_->x.size(); ++k) {
    binding[form_->x[k]] = state_.fixings[k] == open_x ? lp.add_variable(Domain{.upper = 1}) : state_.fixings[k];
  }
  add_rows(lp, form_->first_stage, binding);
  const Linear excess = lp.add_variable(Domain{.lower = -1});
  lp.minimize(excess);
  for (double level = -infinity;;) {
    for (LiveCut& cut : cuts) cut.excess = cuts_[cut.number].row_at(state_.fixings, cut.most, state_.values);
    solver_->charge(1e-5 + 2e-9 * static_cast<double>(cuts.size() * form_->x.size()) +
                    2e-8 * static_cast<double>(lp.size() + binding.size()));
    const auto is_met = [&](const LiveCut& cut) {
      return cut.excess <= (level > -infinity ? tolerance::margin : level);
    };
    const auto broken = std::ranges::partition(cuts, is_met);
    if (broken.empty() && level > -infinity) return true;
    const auto worst = cuts.end() - std::min<std::ptrdiff_t>(std::ssize(broken), tuning::benders::cuts_at_once);
    std::ranges::nth_element(broken, worst, {}, &LiveCut::excess);
    for (auto cut = worst; cut != cuts.end(); ++cut)
      lp.require(cuts_[cut->number].row(state_.fixings, cut->most) <= excess);
    cuts.erase(worst, cuts.end());
    const Solution best = KeptLp(lp, *solver_).solve(true);
    if (!best.solved() || best.objective > tolerance::margin) return false;
    level = best.objective;
    for (std::size_t k = 0; k < form_->x.size(); ++k) state_.values[k] = binding[form_->x[k]].at(best.values);
  }
}

// Returns the decision if it is new and no scenario cuts it off.
Point BinaryCuts::try_decision(const Point& values, bool& is_cut) {
  if (cut_off_.contains(values)) return {};
  Point worst(form_->box.size());
  for (std::size_t k = 0; k < values.size(); ++k) worst[form_->x[k]] = values[k];
  Point point = worst;
  double highest = -infinity;
  const auto known = least_costs_.find(values);
  const double least = known == least_costs_.end() ? -infinity : known->second;
  if (least >= cutoff_) return {};
  for (auto scenario = scenarios().begin(); scenario != scenarios().end(); ++scenario) {
    for (const int column : form_->u) point[column] = (*scenario)[column];
    if (!is_in_set(*form_, point)) continue;
    resolve(*form_, point);
    const double cost = recourse_.cost_at(point);
    if (cost > highest) std::tie(highest, worst) = std::pair(cost, point);
    if (cost < cutoff_) continue;
    const Scenario found = recourse_.best_response(point);
    highest = found.cost;
    if (highest < cutoff_) continue;
    solver_->charge(1e-7 * static_cast<double>(form_->size()));
    cuts_.emplace_back(*form_, found);
    std::rotate(scenarios().begin(), scenario, scenario + 1);
    is_cut = cut_off_.insert(values).second;
    return {};
  }
  if (given_.insert(values).second) return worst;
  // It has been searched, so with no scenario in its set it is not admissible.
  if (highest > -infinity) least_left_ = std::min(least_left_, std::max(least, highest));
  return {};
}

// On the fractional x that is nearest to 1, upwards first.
NodeCuts::Verdict BinaryCuts::branch(Leaf& node, const std::vector<LiveCut>& cuts) {
  std::optional<std::size_t> best;
  const auto score = [&](std::size_t k) {
    return state_.values[k] > 1 - tolerance::margin ? tolerance::margin : state_.values[k];
  };
  for (std::size_t k = 0; k < state_.values.size(); ++k) {
    if (state_.fixings[k] == open_x && (!best || score(k) > score(*best))) best = k;
  }
  if (!best) return {.is_closed = true};
  const auto numbers = std::make_shared<std::vector<int>>();
  for (const LiveCut& cut : cuts) numbers->push_back(cut.number);
  state_.cuts = numbers;
  state_.known = cuts_.size();
  node.inherited = state_;
  return {.column = form_->x[*best], .value = 0.5};
}

}  // namespace

std::unique_ptr<NodeCuts> make_binary_cuts(const Form& form, Solver& solver) {
  const auto is_binary = [&](int column) {
    return form.box[column].integer && form.box[column].lower == 0 && form.box[column].upper == 1;
  };
  const bool fits = form.x.size() <= tuning::benders::most_binaries || set_depends_on_decision(form);
  return fits && std::ranges::all_of(form.x, is_binary) ? std::make_unique<BinaryCuts>(form, solver) : nullptr;
}

}  // namespace seawall
