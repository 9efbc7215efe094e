// For a few binary decisions: one branch and bound, which a new scenario does not start again, but a higher cutoff
// does. It gives no bound until it is done.
#include <map>
#include <set>
#include <utility>

#include "form/classify.hpp"
#include "master/benders.hpp"
#include "master/benders_cut.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class BendersTree final : public Benders {
 public:
  BendersTree(const Form& form, Solver& solver)
      : Benders(form),
        form_(&form),
        solver_(&solver),
        recourse_(form, solver, Stage::uncertain),
        cardinalities_(form) {}

  void add_cost(const Point& decision, double least) override;
  Point next(const Wanted& wanted) override;
  [[nodiscard]] double bound() const override { return stack_.empty() ? std::min(cutoff_, least_left_) : -infinity; }

 private:
  struct Leaf {
    Fixings fixings;
    /// The cuts that could still bind at its parent, of the first `known`.
    std::shared_ptr<const std::vector<int>> cuts;
    std::size_t known = 0;
    /// The parent's solution.
    Point values;
  };

  struct LiveCut {
    int number;
    double most;
    double excess = 0;
  };

  [[nodiscard]] std::optional<std::vector<LiveCut>> live_cuts(Leaf& leaf, const std::vector<int>& rooms) const;
  bool solve_relaxation(Leaf& leaf, std::vector<LiveCut> cuts);
  Point try_decision(const Point& values, bool& is_cut);
  void branch(Leaf leaf, const std::vector<LiveCut>& cuts);

  const Form* form_;
  Solver* solver_;
  Recourse recourse_;
  Cardinalities cardinalities_;
  std::vector<BendersCut> cuts_;
  std::vector<Leaf> stack_;
  double cutoff_ = -infinity;
  /// The decisions that were given out, and those that were cut off, which rounding may bring back.
  std::set<Point> given_;
  std::set<Point> cut_off_;
  std::map<Point, double> least_costs_;
  /// Of the decisions that were given out, and still beat the cutoff.
  double least_left_ = infinity;
};

void BendersTree::add_cost(const Point& decision, double least) {
  Point values;
  for (const int column : form_->x) values.push_back(std::round(decision[column]));
  double& known = least_costs_.try_emplace(values, least).first->second;
  known = std::max(known, least);
}

Point BendersTree::next(const Wanted& wanted) {
  const double cutoff = wanted.cutoff;
  if (cutoff == infinity) return {};
  if (cutoff > std::exchange(cutoff_, cutoff)) {
    stack_ = {{.fixings = Fixings(form_->x.size(), open_x),
               .cuts = std::make_shared<std::vector<int>>(),
               .values = Point(form_->x.size(), 0.5)}};
    given_.clear();
    cut_off_.clear();
    least_left_ = infinity;
  }
  while (!stack_.empty() && solver_->effort() < wanted.end && !solver_->only_reserve_is_left()) {
    Leaf& leaf = stack_.back();
    const std::vector<int> rooms = cardinalities_.propagate(leaf.fixings);
    const Fixings before = leaf.fixings;
    const std::optional<std::vector<LiveCut>> cuts = live_cuts(leaf, rooms);
    const double completions = cardinalities_.completions(leaf.fixings, rooms);
    const bool has_lp = completions > tuning::benders::small_subtree;
    // The rows of the LP are scaled by an excess, which must be that of its own fixings.
    if (cuts && has_lp && leaf.fixings != before) continue;
    if (!cuts || !cardinalities_.may_hold(leaf.fixings) || (has_lp && !solve_relaxation(leaf, *cuts))) {
      stack_.pop_back();
      continue;
    }
    bool is_cut = false;
    if (completions == 1) leaf.values.assign(leaf.fixings.begin(), leaf.fixings.end());
    const auto is_whole = [](double value) { return std::min(value, 1 - value) < tolerance::margin; };
    if (completions == 1 || (has_lp && std::ranges::all_of(leaf.values, is_whole))) {
      for (double& value : leaf.values) value = std::round(value);
      if (Point survivor = try_decision(leaf.values, is_cut); !survivor.empty()) return survivor;
    }
    if (is_cut) continue;
    Leaf parent = std::move(leaf);
    stack_.pop_back();
    branch(std::move(parent), *cuts);
  }
  return {};
}

// Empty if one of them cannot be met. They may fix more x.
std::optional<std::vector<BendersTree::LiveCut>> BendersTree::live_cuts(Leaf& leaf,
                                                                        const std::vector<int>& rooms) const {
  // The newest cuts were made nearby.
  const std::size_t most_recent = leaf.known == 0 ? cuts_.size() : tuning::benders::recent_cuts;
  const std::size_t recent = std::min(cuts_.size() - leaf.known, most_recent);
  const std::size_t count = leaf.cuts->size() + recent;
  std::vector<LiveCut> live;
  std::vector<BendersCut::Room> left(rooms.size());
  solver_->charge(1e-6);
  for (std::size_t k = 0; k < count; ++k) {
    const int number = k < recent ? static_cast<int>(cuts_.size() - 1 - k) : (*leaf.cuts)[k - recent];
    solver_->charge(1.5e-9 * static_cast<double>(form_->x.size()));
    std::ranges::transform(rooms, left.begin(), [](int room) { return BendersCut::Room{.left = room}; });
    const Interval excess = cuts_[number].propagate(leaf.fixings, cutoff_, cardinalities_, left);
    if (excess.lower > 0 || (k % 16 == 0 && !cardinalities_.may_hold(leaf.fixings))) return std::nullopt;
    if (excess.upper > tolerance::margin) live.push_back({.number = number, .most = excess.upper});
  }
  return live;
}

// Finds the point that is deepest inside the cuts, which join the LP as they are needed. False if there is none.
bool BendersTree::solve_relaxation(Leaf& leaf, std::vector<LiveCut> cuts) {
  Program lp;
  Binding binding(form_->box.size());
  for (std::size_t k = 0; k < form_->x.size(); ++k) {
    binding[form_->x[k]] = leaf.fixings[k] == open_x ? lp.add_variable(Domain{.upper = 1}) : leaf.fixings[k];
  }
  add_rows(lp, form_->first_stage, binding);
  const Linear excess = lp.add_variable(Domain{.lower = -1});
  lp.minimize(excess);
  for (double level = -infinity;;) {
    for (LiveCut& cut : cuts) cut.excess = cuts_[cut.number].row_at(leaf.fixings, cut.most, leaf.values);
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
      lp.require(cuts_[cut->number].row(leaf.fixings, cut->most) <= excess);
    cuts.erase(worst, cuts.end());
    const Solution best = KeptLp(lp, *solver_).solve(true);
    if (!best.solved() || best.objective > tolerance::margin) return false;
    level = best.objective;
    for (std::size_t k = 0; k < form_->x.size(); ++k) leaf.values[k] = binding[form_->x[k]].at(best.values);
  }
}

// Returns the decision if it is new and no scenario cuts it off.
Point BendersTree::try_decision(const Point& values, bool& is_cut) {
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
void BendersTree::branch(Leaf leaf, const std::vector<LiveCut>& cuts) {
  std::optional<std::size_t> best;
  const auto score = [&](std::size_t k) {
    return leaf.values[k] > 1 - tolerance::margin ? tolerance::margin : leaf.values[k];
  };
  for (std::size_t k = 0; k < leaf.values.size(); ++k) {
    if (leaf.fixings[k] == open_x && (!best || score(k) > score(*best))) best = k;
  }
  if (!best) return;
  const auto numbers = std::make_shared<std::vector<int>>();
  for (const LiveCut& cut : cuts) numbers->push_back(cut.number);
  leaf.cuts = numbers;
  leaf.known = cuts_.size();
  for (const int value : {0, 1}) {
    leaf.fixings[*best] = static_cast<std::int8_t>(value);
    stack_.push_back(leaf);
  }
}

}  // namespace

std::unique_ptr<Benders> make_benders_tree(const Form& form, Solver& solver) {
  const auto is_binary = [&](int column) {
    return form.box[column].integer && form.box[column].lower == 0 && form.box[column].upper == 1;
  };
  const bool fits = form.x.size() <= tuning::benders::most_binaries || set_depends_on_decision(form);
  return fits && std::ranges::all_of(form.x, is_binary) ? std::make_unique<BendersTree>(form, solver) : nullptr;
}

}  // namespace seawall
