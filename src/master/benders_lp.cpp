// For continuous decisions and a fixed set: Kelley's cutting planes, made halfway between the master's decision and one
// that is known to survive. That is Ben-Ameur and Neto's in-out method. It zigzags less, and has decisions to offer
// early.
#include <utility>

#include "form/classify.hpp"
#include "master/benders.hpp"
#include "search/recourse.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class BendersLp final : public Benders {
 public:
  BendersLp(const Form& form, Solver& solver)
      : Benders(form),
        form_(&form),
        solver_(&solver),
        recourse_(form, solver, Stage::uncertain),
        master_(form, {&form.x}, {&form.first_stage}),
        cost_(master_.program.add_variable(free_domain)) {
    Bilinear later = Bilinear(form.cost).add(form.first_stage_cost(), -1);
    later.compact();
    const double least = range(later, form.box).lower;
    if (least > -infinity) master_.program.require(cost_ >= compose(form.first_stage_cost(), master_.binding) + least);
    master_.program.minimize(cost_);
    first_cut_ = master_.program.rows.size();
  }

  Point next(const Wanted& wanted) override {
    check_inner_points(wanted.accuracy);
    while (solver_->effort() < wanted.end && !solver_->only_reserve_is_left() && wanted.floor > -infinity) {
      Solution best = solver_->solve(master_.program, {.basis = &basis_});
      const bool is_bounded = best.solved();
      if (best.outcome == Outcome::unbounded) {
        Program floored = master_.program;
        floored.require(cost_ >= wanted.floor);
        best = solver_->solve(floored);
      }
      if (!best.solved()) return {};
      if (is_bounded) forget_slack_cuts(best);
      if (is_bounded) bound_ = std::max(bound_, best.bound);
      if (bound_ >= wanted.cutoff) return {};
      Point point = values_of(master_.binding, best.values);
      for (const int column : form_->x)
        point[column] = std::clamp(point[column], form_->box[column].lower, form_->box[column].upper);
      // A decision that comes back after its search has nothing more to teach, until a proof refutes it.
      const bool is_back = !last_.empty() && agree(last_, point, form_->x);
      last_ = point;
      if (inner_.empty()) look_for_inner_point(point);
      if (!is_back && !inner_.empty() && inner_.back().cost > best.objective + 2 * wanted.accuracy) {
        Point halfway = point;
        for (const int column : form_->x) halfway[column] = (point[column] + inner_.back().point[column]) / 2;
        const double level = (best.objective + inner_.back().cost) / 2;
        if (cut_off(halfway, level + wanted.accuracy)) continue;
        inner_.push_back({.point = halfway, .cost = highest_});
        if (highest_ < wanted.cutoff) {
          last_.clear();
          return halfway;
        }
      }
      if (!cut_off(point, best.objective + wanted.accuracy)) return is_back ? Point{} : point;
      repeats_ = is_back ? repeats_ + 1 : 0;
      if (repeats_ > tuning::benders::most_repeats) return {};
    }
    return {};
  }

  [[nodiscard]] double bound() const override { return bound_; }

 private:
  struct Inner {
    Point point;
    double cost;
  };

  // Each x that can only help the recourse goes far in that direction.
  void look_for_inner_point(const Point& outer) {
    double radius = 1;
    for (const int column : form_->x) radius = std::max(radius, 4 * std::abs(outer[column]));
    if (radius < 2 * tried_radius_) return;
    tried_radius_ = radius;
    auto [program, binding] = Subproblem(*form_, {&form_->x}, {&form_->first_stage});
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

  // By the scenarios that cost more than `level`. If there are none, the point gets the worst.
  bool cut_off(Point& point, double level) {
    int count = 0;
    highest_ = -infinity;
    Point trial = point;
    for (auto scenario = scenarios().begin(); scenario != scenarios().end() && count < tuning::benders::most_cuts;
         ++scenario) {
      for (const int column : form_->u) trial[column] = (*scenario)[column];
      resolve(*form_, trial);
      const double cost = recourse_.cost_at(trial);
      if (cost > highest_) std::tie(highest_, point) = std::pair(cost, trial);
      if (cost <= level) continue;
      const Scenario found = recourse_.best_response(trial);
      solver_->charge(1e-7 * static_cast<double>(form_->size()));
      if (found.cost <= level) continue;
      Binding binding = master_.binding;
      for (const int column : form_->u) binding[column] = trial[column];
      const Linear piece = compose(found.piece, binding).linear;
      const Linear room = found.defeats() ? -piece : cost_ - piece - compose(form_->first_stage_cost(), binding);
      master_.program.require(room >= 0);
      std::rotate(scenarios().begin(), scenario, scenario + 1);
      ++count;
    }
    return count > 0;
  }

  void forget_slack_cuts(Solution& best) {
    basis_ = std::move(best.basis);
    std::vector<Relation>& rows = master_.program.rows;
    if (rows.size() < first_cut_ + tuning::benders::kept_cuts_per_x * form_->x.size() + tuning::benders::kept_cuts ||
        best.bound <= bound_)
      return;
    std::size_t kept = first_cut_;
    for (std::size_t k = first_cut_; k < rows.size(); ++k) {
      const bool is_recent = k + form_->x.size() >= rows.size();
      if (!is_recent && rows[k].body.at(best.values) > tolerance::margin) continue;
      std::swap(rows[kept], rows[k]);
      if (k < basis_.rows.size()) basis_.rows[kept] = basis_.rows[k];
      ++kept;
    }
    rows.resize(kept);
    basis_.rows.resize(std::min(kept, basis_.rows.size()));
  }

  const Form* form_;
  Solver* solver_;
  Recourse recourse_;
  Subproblem master_;
  Linear cost_;
  std::size_t first_cut_ = 0;
  Basis basis_;
  double bound_ = -infinity;
  Point last_;
  /// Of the scenarios that the last decision met.
  double highest_ = -infinity;
  /// Decisions that no scenario has defeated, with the latest last.
  std::vector<Inner> inner_;
  std::size_t checked_ = 0;
  double tried_radius_ = 0;
  /// How often in a row cuts have failed to move the decision, as rounding may make them.
  int repeats_ = 0;
};

}  // namespace

std::unique_ptr<Benders> make_benders_lp(const Form& form, Solver& solver) {
  if (form.x.size() > tuning::benders::most_continuous || !form.integers(form.x).empty() ||
      set_depends_on_decision(form))
    return nullptr;
  return std::make_unique<BendersLp>(form, solver);
}

}  // namespace seawall
