// The worst case of an LP recourse is at a vertex. Where those are 0-1, the dual's objective holds one product for each
// u, of a binary and its marginal cost, and derived bounds on that cost make it a MIP.
//
// The proof needs 0-1 vertices, no integer u with over two values, and no u that multiplies a y once the integer
// recourse is held. Holding that can only overstate the worst case.
#include <utility>

#include "form/budget_set.hpp"
#include "form/classify.hpp"
#include "form/presolve.hpp"
#include "provers/prover.hpp"
#include "provers/recourse_dual.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// A binary that takes a u to its far bound, or a part of the way.
struct Deviation {
  int column;
  double size;
  /// Whether it belongs to the vertex with the fractional budget rounded up.
  bool rounded_up = false;
  /// What it can add to the cost.
  Interval gain{};
};

// The duals of one face, with what is known of them.
struct Branch {
  Program dual;
  std::vector<Deviation> deviations;
  double bound = infinity;
};

// A vertex with a fractional budget is a mix of two whole ones: with the budget rounded down, and rounded up.
struct VertexMip {
  VertexMip(const Form& form, const ZeroOneVertices& known, const Point& start, const RecourseDual& dual,
            const Branch& branch)
      : program(branch.dual), binding(constants(start)) {
    Linear cost = dual.value;
    for (const auto& [column, marginal_cost] : dual.marginal_costs) cost.add(marginal_cost, start[column]);
    Binding down = binding;
    Binding up = binding;
    for (const Deviation& deviation : branch.deviations) {
      const int column = deviation.column;
      const Linear on = program.add_variable(binary);
      const double way = far_bound(form.box[column], start[column]) - start[column];
      (deviation.rounded_up ? up : down)[column].add(on, way);
      binding[column].add(on, deviation.size);
      const auto marginal_cost = dual.marginal_costs.find(column);
      const Linear gain = marginal_cost == dual.marginal_costs.end() ? 0 : deviation.size * marginal_cost->second;
      if (gain.terms.empty()) {
        cost.add(on, gain.constant);
        continue;
      }
      const Linear product = program.add_variable(free_domain);
      program.require(product <= deviation.gain.upper * on);
      program.require(product <= gain - deviation.gain.lower * (1 - on));
      cost += product;
    }
    for (const Row& row : form.set) program.require({.body = compose(row.body.linear, down), .equation = row.equation});
    for (const FractionalBudget& budget : known.fractional) add_rounded_up(form, budget, start, down, up);
    cost.compact();
    program.maximize(cost);
  }

  void add_rounded_up(const Form& form, const FractionalBudget& budget, const Point& start, const Binding& down,
                      const Binding& up) {
    Linear whole;
    Linear more;
    std::set<int> columns;
    for (const Term& term : form.set[budget.row].body.linear.terms) {
      const int column = term.column;
      const double way = far_bound(form.box[column], start[column]) - start[column];
      const Linear extra = (1 / way) * (up[column] - down[column]);
      program.require(extra >= 0);
      more += extra;
      whole.add(down[column] - start[column], 1 / way);
      columns.insert(column);
    }
    const Linear& row = form.set[budget.row].body.linear;
    const Term& first = row.terms.front();
    program.require(whole <=
                    std::floor(row.at(start) / std::abs(first.coefficient * range(form.box[first.column]).width())));
    program.require(more <= 1);
    for (const Row& inner : form.set) {
      if (&inner.body.linear != &row && inner.body.holds([&](int column) { return columns.contains(column); })) {
        program.require(compose(inner.body.linear, up) >= 0);
      }
    }
  }

  Program program;
  Binding binding;
};

class DualMip final : public Prover {
 public:
  DualMip(Search& search, Form form, ZeroOneVertices known)
      : search_(&search), form_(std::move(form)), known_(std::move(known)), start_(form_.box.size()) {
    const std::vector<std::optional<double>> nominal = nominal_values(form_);
    std::map<int, double> fractions;
    for (const auto& [row, fraction] : known_.fractional) {
      for (const Term& term : form_.set[row].body.linear.terms) fractions[term.column] = fraction;
    }
    for (const int column : form_.u) {
      start_[column] = nominal[column].value_or(form_.box[column].lower);
      const double way = far_bound(form_.box[column], start_[column]) - start_[column];
      const double fraction = fractions[column];
      deviations_.push_back({.column = column, .size = (1 - fraction) * way});
      if (fraction > 0) deviations_.push_back({.column = column, .size = fraction * way, .rounded_up = true});
    }
  }

  Finding work(const Goal& goal, double budget) override {
    Solver& solver = search_->solver();
    const double end = solver.effort() + budget;
    const auto is_spent = [&] { return solver.effort() > end || solver.only_reserve_is_left(); };
    const double per_face = 2 * static_cast<double>(form_.u.size()) * search_->recourse().usual_effort();
    if (!dual_ && per_face > budget) return {.needs = per_face};
    if (!dual_) dual_.emplace(form_, solver);
    while (!open_.empty() && !failed_) {
      if (is_spent()) return {.needs = budget};
      failed_ = !bound_next_face();
    }
    if (failed_ || branches_.empty()) return {.needs = infinity};
    const auto highest = [&]() -> Branch& { return *std::ranges::max_element(branches_, {}, &Branch::bound); };
    while (!goal.is_refuted_by(search_->worst()) && !goal.is_met_by(highest().bound, search_->worst())) {
      if (is_spent()) return {.guarantee = highest().bound, .needs = budget};
      Branch& branch = highest();
      if (solve(branch, goal, budget) == Outcome::stopped)
        return {.guarantee = highest().bound, .needs = tuning::proof::retry * budget};
      // The integers that it holds are not the best in every scenario.
      if (!goal.is_met_by(branch.bound, search_->worst())) return {.guarantee = highest().bound, .needs = infinity};
    }
    return {.guarantee = highest().bound};
  }

 private:
  // False if the dual has too many faces, or a ray that gains.
  bool bound_next_face() {
    const RecourseDual::Face face = std::move(open_.back());
    open_.pop_back();
    RecourseDual::Bounds bounds = dual_.value().bounds_on(face);
    if (bounds.face_is_empty) return true;
    if (!bounds.program.columns.empty() || form_.recourse.empty()) return add_branch(std::move(bounds));
    if (bounds.ray.empty()) return false;
    const Linear gain = dual_.value().gain_along(bounds.ray);
    if (const Point scenario = search_->farthest(gain); !(gain.at(scenario) <= tolerance::feasibility)) {
      search_->visit(scenario);
      return false;
    }
    const std::vector<RecourseDual::Face> behind = dual_.value().faces_behind(face, bounds.ray);
    for (const RecourseDual::Face& next : behind) {
      if (faces_.insert(next).second) open_.push_back(next);
    }
    return !behind.empty() && face.size() < tuning::dual_mip::deepest && faces_.size() <= tuning::dual_mip::most_faces;
  }

  bool add_branch(RecourseDual::Bounds bounds) {
    Branch branch{.dual = std::move(bounds.program), .deviations = deviations_};
    for (Deviation& deviation : branch.deviations) {
      deviation.gain =
          Interval{.lower = deviation.size, .upper = deviation.size} * bounds.marginal_costs[deviation.column];
      if (tolerance::is_huge(deviation.gain.magnitude() / std::max(1.0, std::abs(search_->worst().cost)))) return false;
    }
    bound_by_relaxation(branch);
    branches_.push_back(std::move(branch));
    return true;
  }

  [[nodiscard]] VertexMip mip_of(const Branch& branch) const { return {form_, known_, start_, dual_.value(), branch}; }

  void bound_by_relaxation(Branch& branch) const {
    Program relaxed = mip_of(branch).program;
    relaxed.relax();
    const Solution root = search_->solver().solve(relaxed, {.decisive = true});
    if (root.solved()) branch.bound = -root.bound;
  }

  Outcome solve(Branch& branch, const Goal& goal, double budget) {
    const VertexMip mip = mip_of(branch);
    const double level = goal.level(search_->worst());
    const Solution best = search_->solver().solve_within(
        budget, mip.program, {.absolute_gap = goal.accuracy / 2, .cutoff = -level, .decisive = true});
    // The face and the set both have members, so only the cutoff can leave the MIP without one.
    if (best.outcome != Outcome::unbounded && best.bound < infinity) branch.bound = std::min(branch.bound, -best.bound);
    if (!best.values.empty()) search_->climb(search_->visit(values_of(mip.binding, best.values)).uphill());
    return best.outcome;
  }

  Search* search_;
  Form form_;
  ZeroOneVertices known_;
  /// Each u at the bound from which it deviates.
  Point start_;
  std::vector<Deviation> deviations_;
  std::optional<RecourseDual> dual_;
  std::vector<RecourseDual::Face> open_{{}};
  std::set<RecourseDual::Face> faces_;
  bool failed_ = false;
  std::vector<Branch> branches_;
};

}  // namespace

std::unique_ptr<Prover> make_dual_mip(Search& search, Memory& /*memory*/) {
  const Form& at_x = search.at_x();
  const auto many_valued = [&](int column) { return range(at_x.box[column]).width() > 1; };
  if (std::ranges::any_of(at_x.integers(at_x.u), many_valued)) return nullptr;
  std::optional<ZeroOneVertices> known = zero_one_vertices(at_x);
  if (!known) return nullptr;
  Form form = linear_recourse(at_x, search.worst().point);
  const std::vector<bool> factor = factors_of(form);
  if (std::ranges::count(factor, true) > 0) return nullptr;
  return std::make_unique<DualMip>(search, std::move(form), std::move(*known));
}

}  // namespace seawall
