// Cuts for a fixed set, which hold at every node. They are made halfway between the LP's decision and one that is known
// to survive. That is Ben-Ameur and Neto's in-out method. It zigzags less than Kelley's, and has decisions to offer
// early.
//
// The bound needs an LP recourse, and scenarios that are in the set whatever x is.
#include <utility>

#include "form/blocks.hpp"
#include "form/classify.hpp"
#include "master/benders_lp.hpp"
#include "master/node_cuts.hpp"
#include "search/climb.hpp"
#include "search/set_lp.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class InOutCuts final : public NodeCuts {
 public:
  InOutCuts(const Form& form, Solver& solver)
      : NodeCuts(form),
        form_(&form),
        solver_(&solver),
        integers_(form.integers(form.x)),
        recourse_(form, solver, Stage::uncertain),
        set_(form, solver),
        pseudocosts_(form.box.size()),
        solved_(form),
        given_(form) {}

  Start start(const Wanted& wanted) override {
    if (scenarios().empty() || wanted.floor == -infinity) return Start::not_yet;
    if (!lp_) lp_.emplace(*form_, integers_.empty() ? Point{} : scenarios().front(), *solver_);
    check_inner_points(wanted.accuracy);
    return Start::go_on;
  }

  void enter(const Leaf& node) override {
    is_root_ = node.branches.empty();
    if (!is_root_) inner_.clear();
    rounds_ = repeats_ = 0;
    solved_.forget();
  }

  Verdict work_on(Leaf& node, const Wanted& wanted) override {
    std::optional<BendersLp::Optimum> best = lp_.value().solve(node.branches, wanted.floor);
    if (!best) return {.is_closed = true};
    if (best->is_bounded) {
      if (node.move.column >= 0 && node.bound > -infinity)
        pseudocosts_.learn(std::exchange(node.move, {}), best->cost - node.bound);
      node.bound = std::max(node.bound, best->cost);
    }
    if (node.bound >= wanted.cutoff) return {};
    ++rounds_;
    const int column = fractional_column(best->point);
    if (column < 0) return {.decision = at_whole_point(*best, wanted)};
    if (cut_fractional_point(node, *best, wanted)) return {};
    return {.column = column, .value = best->point[column]};
  }

 private:
  struct Inner {
    Point point;
    double cost;
  };

  // Times a big-M, an integer that is all but whole can still open a row.
  [[nodiscard]] int fractional_column(const Point& point) const {
    if (const int column = pseudocosts_.choose(integers_, point); column >= 0) return column;
    Point rounded = point;
    round_into_box(*form_, rounded);
    const auto is_opened = [&](const Row& row) {
      return row.violation(rounded) > row.violation(point) + tolerance::rounding;
    };
    const bool leans =
        std::ranges::any_of(form_->first_stage, is_opened) || std::ranges::any_of(form_->recourse, is_opened);
    return leans ? pseudocosts_.choose(integers_, point, 0) : -1;
  }

  std::optional<Point> at_whole_point(BendersLp::Optimum& best, const Wanted& wanted) {
    Point& point = best.point;
    round_into_box(*form_, point);
    const bool is_back = solved_.comes_back(point);
    if (const std::optional<bool> is_cut = is_back ? std::nullopt : step_in(best, wanted.accuracy)) {
      if (*is_cut) return std::nullopt;
      const auto is_shared = [&](int column) { return inner_.back().point[column] == point[column]; };
      if (highest_ < wanted.cutoff && std::ranges::all_of(integers_, is_shared)) {
        solved_.forget();
        return inner_.back().point;
      }
    }
    // A decision that comes back after its search has nothing more to teach, until a proof refutes it.
    if (!cut_off(point, best.cost + wanted.accuracy)) return given_.comes_back(point) ? Point{} : point;
    if (inner_.empty() && highest_ < infinity) inner_.push_back({.point = point, .cost = highest_});
    repeats_ = is_back ? repeats_ + 1 : 0;
    if (repeats_ > tuning::benders::most_repeats) return Point{};
    return integers_.empty() || highest_ >= wanted.cutoff || given_.comes_back(point) ? std::nullopt
                                                                                      : std::optional(point);
  }

  // The root is cut until its bound tails off, and any other node for a few rounds.
  bool cut_fractional_point(const Leaf& node, BendersLp::Optimum& best, const Wanted& wanted) {
    const double open = wanted.cutoff < infinity ? wanted.cutoff - best.cost : std::abs(best.cost);
    const double slight = std::max(wanted.accuracy, tuning::benders::slight_gain * open);
    if (!is_root_) return rounds_ <= tuning::benders::rounds_at_node && cut_off(best.point, best.cost + slight, true);
    if (rounds_ % tuning::benders::rounds_of_tail == 0 &&
        node.bound < std::exchange(earlier_bound_, node.bound) + slight)
      return false;
    if (!solved_.comes_back(best.point) && step_in(best, wanted.accuracy).value_or(false)) return true;
    if (!cut_off(best.point, best.cost + wanted.accuracy)) return false;
    if (inner_.empty() && highest_ < infinity) inner_.push_back({.point = best.point, .cost = highest_});
    return true;
  }

  // Whether the point halfway to the inner one is cut off. If not, it is the new inner one. Empty if there is no step.
  std::optional<bool> step_in(const BendersLp::Optimum& outer, double accuracy) {
    if (inner_.empty() && is_root_) look_for_inner_point(outer.point);
    if (inner_.empty() || inner_.back().cost <= outer.cost + 2 * accuracy) return std::nullopt;
    Point halfway = outer.point;
    for (const int column : form_->x) halfway[column] = (outer.point[column] + inner_.back().point[column]) / 2;
    if (cut_off(halfway, (outer.cost + inner_.back().cost) / 2 + accuracy)) return true;
    inner_.push_back({.point = halfway, .cost = highest_});
    return false;
  }

  // Each x that can only help the recourse goes far in that direction.
  void look_for_inner_point(const Point& outer) {
    double radius = 1;
    for (const int column : form_->x) radius = std::max(radius, 4 * std::abs(outer[column]));
    if (radius < 2 * tried_radius_) return;
    tried_radius_ = radius;
    auto [program, binding] = Subproblem(*form_, {&form_->x}, {&form_->first_stage});
    program.relax();
    for (Domain& domain : program.columns) domain = within(domain, radius);
    const std::vector<int> directions = helpful_directions(*form_);
    Linear help;
    for (const int column : form_->x) help.add(binding[column], directions[column]);
    if (help.terms.empty()) return;
    program.maximize(help);
    const Solution safest = solver_->solve(program);
    if (!safest.solved()) return;
    Point point = values_of(binding, safest.values);
    if (!cut_off(point, std::numeric_limits<double>::max())) inner_.push_back({.point = point, .cost = highest_});
  }

  // The search may have refuted the latest since.
  void check_inner_points(double accuracy) {
    for (; !inner_.empty() && checked_ != scenarios().size(); inner_.pop_back()) {
      cut_off(inner_.back().point, inner_.back().cost + accuracy);
      inner_.back().cost = highest_;
      if (highest_ < infinity) break;
    }
    checked_ = scenarios().size();
  }

  // By the scenarios that cost more than `level`, or by one that a climb from the worst finds. The point gets the
  // worst.
  bool cut_off(Point& point, double level, bool is_brief = false) {
    int count = 0;
    highest_ = -infinity;
    Point trial = point;
    const std::size_t most = is_brief ? tuning::benders::tried_at_node : scenarios().size();
    for (std::size_t k = 0; k < std::min(most, scenarios().size()) && count < tuning::benders::most_cuts; ++k) {
      const auto scenario = scenarios().begin() + static_cast<std::ptrdiff_t>(k);
      for (const int column : form_->u) trial[column] = (*scenario)[column];
      resolve(*form_, trial);
      const double cost = recourse_.cost_at(trial);
      if (cost > highest_) std::tie(highest_, point) = std::pair(cost, trial);
      if (cost <= level) continue;
      const Scenario found = recourse_.best_response(trial);
      if (found.cost <= level) continue;
      lp_.value().add_cut(found);
      std::rotate(scenarios().begin(), scenario, scenario + 1);
      ++count;
    }
    return (highest_ < infinity && count == 0 && climb(point, level)) || count > 0;
  }

  // True if it ends above the level, and so has given a cut.
  bool climb(Point& point, double level) {
    Binding at_decision = constants(point);
    for (const int column : form_->u) at_decision[column] = Linear::of(column);
    const Scenario worst = climb_from(point, recourse_, [&](const Bilinear& piece) {
      Point trial = point;
      const Point farthest = set_.farthest(compose(piece, at_decision));
      for (const int column : form_->u) trial[column] = farthest[column];
      resolve(*form_, trial);
      return trial;
    });
    if (worst.cost <= highest_ || agree(worst.point, point, form_->u)) return false;
    std::tie(highest_, point) = std::pair(worst.cost, worst.point);
    if (worst.cost <= level) return false;
    lp_.value().add_cut(worst);
    add_scenario(worst.point);
    return true;
  }

  const Form* form_;
  Solver* solver_;
  std::vector<int> integers_;
  Recourse recourse_;
  SetLp set_;
  std::optional<BendersLp> lp_;
  Pseudocosts pseudocosts_;
  bool is_root_ = true;
  /// At this node.
  int rounds_ = 0;
  double earlier_bound_ = -infinity;
  /// The LP's last decision, and the last that went to the adversary.
  LastDecision solved_;
  LastDecision given_;
  /// Of the scenarios that the last decision met.
  double highest_ = -infinity;
  /// Points of the node that no scenario has defeated, with the latest last.
  std::vector<Inner> inner_;
  std::size_t checked_ = 0;
  double tried_radius_ = 0;
  /// How often in a row cuts have failed to move the decision, as rounding may make them.
  int repeats_ = 0;
};

}  // namespace

std::unique_ptr<NodeCuts> make_in_out_cuts(const Form& form, Solver& solver) {
  if (form.x.size() > tuning::benders::most_decisions || set_depends_on_decision(form)) return nullptr;
  // One cut for the sum of many blocks says far less than the master's copies of each.
  const bool has_integers = !form.integers(form.x).empty();
  if (has_integers ? has_several_uncertain(independent_blocks(form)) : has_many_blocks(form)) return nullptr;
  return std::make_unique<InOutCuts>(form, solver);
}

}  // namespace seawall
