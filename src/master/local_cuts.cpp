// Cuts for a set in which a continuous x multiplies a continuous u. Each comes from a scenario that is affine in x, and
// holds only within the node that it was made for. Its error shrinks with the square of the node's width, so the tree
// branches on those x too. That is spatial branching.
//
// The bound needs an LP recourse in which no u multiplies a y, and a set with no integer u.
#include <utility>

#include "form/classify.hpp"
#include "master/affine_scenario.hpp"
#include "master/node_cuts.hpp"
#include "mip/gadgets.hpp"
#include "mip/kept_lp.hpp"
#include "search/climb.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class LocalCuts final : public NodeCuts {
 public:
  LocalCuts(const Form& form, Solver& solver)
      : NodeCuts(form),
        form_(&form),
        solver_(&solver),
        in_set_(decisions_in_set(form)),
        recourse_(form, solver, Stage::uncertain),
        pseudocosts_(form.box.size()),
        given_(form) {}

  void add_scenario(const Point& point) override { remember(recourse_.best_response(point)); }

  Start start(const Wanted& wanted) override {
    return duals_.empty() || wanted.floor == -infinity ? Start::not_yet : Start::go_on;
  }

  void enter(const Leaf& node) override {
    box_ = form_->box;
    for (const auto& [column, values] : node.branches)
      box_[column] = {.lower = values.lower, .upper = values.upper, .integer = box_[column].integer};
    cuts_ = node.inherited.has_value() ? std::any_cast<const Cuts&>(node.inherited) : Cuts{};
    rounds_ = 0;
  }

  Verdict work_on(Leaf& node, const Wanted& wanted) override {
    Verdict verdict = play_round(node, wanted);
    node.inherited = cuts_;
    return verdict;
  }

 private:
  /// It bounds the cost from below, or else the violation.
  struct DualCut {
    Bilinear piece;
    bool is_of_cost;
  };
  using Cuts = std::vector<std::shared_ptr<const DualCut>>;

  Verdict play_round(Leaf& node, const Wanted& wanted) {
    Point point;
    const double least = solve_lp(std::max(node.bound, wanted.floor), point);
    if (least == infinity) return {.is_closed = true};
    if (node.move.column >= 0) pseudocosts_.learn(std::exchange(node.move, {}), least - node.bound);
    node.bound = std::max(node.bound, least);
    keep_tight_cuts(point, least);
    if (node.bound >= wanted.cutoff) return {};
    const int fractional = pseudocosts_.choose(form_->integers(form_->x), point);
    if (fractional < 0) round_into_box(*form_, point);
    const Scenario worst = worst_at(point);
    const bool is_admissible = !worst.point.empty();
    if (is_admissible && fractional < 0 && worst.cost < wanted.cutoff && !given_.comes_back(point))
      return {.decision = worst.point};
    if (is_admissible && ++rounds_ <= tuning::local_cuts::most_rounds && add_cut(worst, node.bound, wanted)) return {};
    if (fractional >= 0) return {.column = fractional, .value = point[fractional]};
    // Nothing more can be learnt from a decision that is as good as the LP says, until a proof refutes it.
    const int column = widest();
    const bool is_exact = is_admissible && worst.cost < std::min(wanted.cutoff, node.bound + wanted.accuracy);
    if (column < 0 || is_exact) return {.decision = Point{}};
    const Domain& domain = box_[column];
    const double middle = (domain.lower + domain.upper) / 2;
    return {.column = column, .value = domain.integer ? std::floor(middle) + 0.5 : middle};
  }

  void remember(const Scenario& scenario) {
    const auto is_same = [&](const DualCut& old) {
      Bilinear difference = Bilinear(old.piece).add(scenario.piece, -1);
      difference.compact();
      return range(difference, form_->box).magnitude() <= tolerance::solver;
    };
    std::erase_if(duals_, is_same);
    duals_.push_front({.piece = scenario.piece, .is_of_cost = !scenario.defeats()});
    duals_.resize(std::min(duals_.size(), tuning::local_cuts::most_duals));
  }

  // Infinite if the node has no decision.
  double solve_lp(double floor, Point& point) const {
    Program lp;
    Binding binding(box_.size());
    for (const int column : form_->x) binding[column] = lp.add_variable(range(box_[column]));
    add_rows(lp, form_->first_stage, binding);
    const Linear cost = lp.add_variable(free_domain);
    const Linear own = compose(form_->first_stage_cost(), binding);
    for (const auto& cut : cuts_) {
      const Linear piece = envelop(lp, compose(cut->piece, binding));
      lp.require(cut->is_of_cost ? cost >= own + piece : piece <= 0);
    }
    lp.minimize(cost);
    solver_->charge(1e-5 + 2e-7 * static_cast<double>(lp.size()));
    Solution best = cuts_.empty() ? Solution{.outcome = Outcome::unbounded} : KeptLp(lp, *solver_).solve(true);
    if (best.outcome == Outcome::unbounded) {
      lp.require(cost >= floor);
      best = solver_->solve(lp, {.decisive = true});
    }
    if (!best.solved()) return infinity;
    point = values_of(binding, best.values);
    for (const int column : form_->x) point[column] = std::clamp(point[column], box_[column].lower, box_[column].upper);
    return best.bound;
  }

  void keep_tight_cuts(const Point& point, double cost) {
    if (cuts_.size() <= tuning::local_cuts::most_cuts) return;
    const double later = cost - form_->first_stage_cost().at(point);
    std::ranges::sort(cuts_, {}, [&](const auto& cut) { return (cut->is_of_cost ? later : 0) - cut->piece.at(point); });
    cuts_.resize(tuning::local_cuts::most_cuts);
  }

  // Climbs from the dual solution that is worst for the decision. Its point is empty if the set is.
  Scenario worst_at(const Point& decision) {
    Program set;
    Binding binding = constants(decision);
    add_variables(set, *form_, form_->u, binding);
    add_rows(set, form_->set, binding);
    KeptLp lp(std::move(set), *solver_);
    const auto farthest = [&](const Bilinear& piece) {
      lp.program.maximize(compose(piece, binding).linear);
      const Solution best = lp.solve();
      return best.solved() ? values_of(binding, best.values) : Point{};
    };
    Point start;
    double highest = -infinity;
    for (const auto& [piece, is_of_cost] : duals_) {
      Point point = farthest(piece);
      if (point.empty()) return {};
      const double value = piece.at(point);
      const double cost = is_of_cost ? value : value > tolerance::feasibility ? infinity : -infinity;
      if (start.empty() || cost > highest) std::tie(highest, start) = std::pair(cost, std::move(point));
    }
    Scenario worst = climb_from(start, recourse_, farthest);
    remember(worst);
    return worst;
  }

  // False unless the cut gains a fair share of what the node lacks.
  bool add_cut(const Scenario& worst, double bound, const Wanted& wanted) {
    const WantedScenario near{.point = worst.point, .moving = form_->u, .harm = worst.piece};
    const std::optional<std::vector<Definition>> scenario = affine_scenario(*form_, box_, near, *solver_);
    if (!scenario) return false;
    Binding binding = identity(box_.size());
    for (const auto& [column, value] : *scenario) binding[column] = value;
    const DualCut cut{.piece = compose(worst.piece, binding), .is_of_cost = !worst.defeats()};
    cuts_.push_back(std::make_shared<const DualCut>(cut));
    const double value = cut.piece.at(worst.point);
    if (!cut.is_of_cost) return value > tolerance::feasibility / 2;
    const double gain = value + form_->first_stage_cost().at(worst.point) - bound;
    const double lack = std::min(worst.cost, wanted.cutoff) - bound;
    return gain > std::max(tuning::local_cuts::least_gain * lack, tolerance::margin);
  }

  // As a share of its range. -1 if all are too narrow to split.
  [[nodiscard]] int widest() const {
    const auto share = [&](int column) { return range(box_[column]).width() / range(form_->box[column]).width(); };
    const int column = std::ranges::max(in_set_, {}, share);
    return share(column) > tolerance::margin ? column : -1;
  }

  const Form* form_;
  Solver* solver_;
  std::vector<int> in_set_;
  Recourse recourse_;
  Pseudocosts pseudocosts_;
  /// In x and u. The latest comes first.
  std::deque<DualCut> duals_;
  LastDecision given_;
  /// Of the node at hand. Its cuts hold only x.
  Box box_;
  Cuts cuts_;
  int rounds_ = 0;
};

}  // namespace

std::unique_ptr<NodeCuts> make_local_cuts(const Form& form, Solver& solver) {
  const auto is_nonconvex = [&](const Bilinear& body) { return has_continuous_product(form, body); };
  const auto is_wide = [&](int column) { return tolerance::is_huge(range(form.box[column]).width()); };
  if (std::ranges::any_of(decisions_in_set(form), is_wide)) return nullptr;
  const bool suits =
      std::ranges::any_of(form.set, is_nonconvex, &Row::body) && form.integers(form.u).empty() && !multiplies_y(form);
  return suits ? std::make_unique<LocalCuts>(form, solver) : nullptr;
}

}  // namespace seawall
