// The tree of all scenarios is the model itself, so its solution is a policy: a table with a row for each scenario.
//
// The set must be finite, and every member must be in the tree.
#include "mip/checked_point.hpp"
#include "mip/effort.hpp"
#include "multistage/multistage.hpp"
#include "multistage/path_tree.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class CompleteTree final : public Worker {
 public:
  CompleteTree(Multistage& space, std::vector<Point> members)
      : space_(&space),
        members_(std::move(members)),
        tree_(space.stages),
        needs_(effort_of_interior(static_cast<double>(members_.size() * space.stages.form.size()))) {}

  [[nodiscard]] double needs() const override { return needs_ == infinity ? needs_ : std::max(needs_, *least_budget_); }

  void work(double budget) override {
    const Form& form = space_->stages.form;
    for (const Point& member : std::exchange(members_, {})) {
      Point path(form.box.size());
      for (std::size_t k = 0; const int column : form.u) path[column] = member[k++];
      tree_.add(std::move(path));
    }
    Solver& solver = space_->solver;
    const Program& program = tree_.program;
    const Request request{.absolute_gap = space_->board.gap_at_bound() / 2,
                          .decisive = true,
                          .heuristics = !program.is_lp(),
                          .untuned = true,
                          .interior = suits_interior_point(program)};
    const Solution best = solver.solve_within(program.is_lp() ? infinity : budget, program, request);
    *least_budget_ = tuning::proof::retry * budget;
    if (best.outcome != Outcome::stopped) needs_ = infinity;
    if (best.outcome == Outcome::infeasible) space_->status = Status::infeasible;
    if (best.outcome == Outcome::unbounded) space_->status = Status::unbounded;
    if (space_->status) {
      space_->paths_of_tree = tree_.paths();
      return;
    }
    space_->board.raise_bound(best.bound);
    const double guarantee = checked_objective(program, best);
    if (guarantee < space_->board.upper()) offer(best_in_total(best.values, guarantee, budget));
  }

 private:
  // Where a scenario is not the worst, the tree has no reason to respond well.
  [[nodiscard]] Point best_in_total(const Point& values, double guarantee, double budget) const {
    Program program = tree_.program;
    program.require(program.objective <= guarantee);
    program.minimize((1 / static_cast<double>(tree_.paths().size())) * tree_.total_cost);
    const Solution best =
        space_->solver.solve_within(budget, program, {.relative_gap = tuning::multistage::gap_of_total});
    return checked_objective(program, best) < infinity ? best.values : values;
  }

  void offer(const Point& values) {
    const MultistageForm& stages = space_->stages;
    Policy policy;
    std::vector<Linear> shown;
    for (int column = 0; std::cmp_less(column, space_->model.variables.size()); ++column) {
      const bool is_seen = std::ranges::binary_search(stages.form.u, column) && stages.place[column] < stages.count();
      if (!is_seen && stages.form.stage[column] != Stage::recourse) continue;
      policy.tree.names.push_back(space_->model.name(column));
      shown.push_back(stages.value_of(column));
    }
    Point worst;
    for (std::size_t path = 0; path < tree_.paths().size(); ++path) {
      const Point point = tree_.point_of(path, values);
      policy.tree.rows.push_back(values_of(shown, point));
      if (worst.empty() || stages.form.cost.at(point) > stages.form.cost.at(worst)) worst = point;
    }
    space_->board.offer(std::move(policy), worst, stages.form.cost.at(worst), "complete_tree");
  }

  Multistage* space_;
  std::vector<Point> members_;
  PathTree tree_;
  double needs_;
  double* least_budget_ = &space_->kept.counts["complete_tree.budget"];
};

}  // namespace

std::unique_ptr<Worker> make_complete_tree(Multistage& space) {
  std::vector<Point> members = space.paths.all_members();
  return members.empty() ? nullptr : std::make_unique<CompleteTree>(space, std::move(members));
}

}  // namespace seawall
