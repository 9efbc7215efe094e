// The bound from a tree of scenario paths. It starts with the paths at which the affine rule binds. In each round,
// a search leaves the tree at nodes that bind, and looks for the future that costs most after that past.
//
// The search lets the later responses see that whole future. It only picks paths, so the bound does not rest on it.
#include "form/classify.hpp"
#include "mip/effort.hpp"
#include "multistage/multistage.hpp"
#include "multistage/path_tree.hpp"
#include "multistage/patience.hpp"

namespace seawall {
namespace {

class GrowingTree final : public Worker {
 public:
  explicit GrowingTree(Multistage& space) : space_(&space), stages_(&space.stages), tree_(space.stages) {}

  [[nodiscard]] double needs() const override {
    const bool has_work = !space_->new_paths.empty() || !patience_.is_lost();
    return has_work && tree_.program.size() < tuning::multistage::largest_tree ? effort_of_solve_ : infinity;
  }

  void work(double budget) override {
    Solver& solver = space_->solver;
    const double start = solver.effort();
    if (tree_.paths().size() + space_->new_paths.size() < 2 || has_failed_) add_first_paths();
    for (Point& path : std::exchange(space_->new_paths, {})) tree_.add(std::move(path));
    if (!tree_.paths().empty()) solve(budget);
    has_failed_ = !best_.solved();
    if (best_.solved() && !space_->board.closed()) grow();
    space_->paths_of_tree = tree_.paths();
    solver.charge(tuning::multistage::least_turn);
    patience_.note(solver.effort() - start, {.lower = bound_, .upper = space_->board.upper()});
  }

 private:
  struct Branch {
    /// With its past's responses, and the best later ones in hindsight.
    double cost = -infinity;
    Point path{};
  };

  void add_first_paths() {
    Point harmful(stages_->form.box.size());
    for (const auto& [column, slope] : harm(stages_->form).terms) harmful[column] = slope;
    for (const Point& direction : {harmful, space_->paths.random_direction()}) {
      if (Point path = space_->paths.farthest(direction); !path.empty()) space_->new_paths.push_back(std::move(path));
    }
  }

  void solve(double budget) {
    Solver& solver = space_->solver;
    const double start = solver.effort();
    const Program& program = tree_.program;
    const Basis basis = std::move(best_.basis);
    const Request request{.absolute_gap = space_->board.gap_at_bound() / 4,
                          .decisive = true,
                          .interior = basis.columns.empty() && suits_interior_point(program),
                          .basis = &basis};
    best_ = solver.solve_within(program.is_lp() ? infinity : std::max(budget, 2 * effort_of_solve_), program, request);
    effort_of_solve_ = solver.effort() - start;
    if (best_.outcome == Outcome::infeasible) {
      space_->status = Status::infeasible;
      return;
    }
    bound_ = std::max(bound_, best_.bound);
    space_->board.raise_bound(best_.bound);
    if (best_.outcome == Outcome::stopped && best_.objective < infinity) best_.outcome = Outcome::solved;
    if (!best_.solved()) return;
    const Bilinear& cost = stages_->form.cost;
    space_->proposal = tree_.point_of(0, best_.values);
    for (std::size_t path = 1; path < tree_.paths().size(); ++path) {
      Point point = tree_.point_of(path, best_.values);
      if (cost.at(point) > cost.at(space_->proposal)) space_->proposal = std::move(point);
    }
  }

  void grow() {
    std::vector<Branch> branches = search();
    std::ranges::stable_sort(branches, std::greater(), &Branch::cost);
    std::vector<Point> binding;
    for (std::size_t path = 0; path < tree_.paths().size(); ++path) {
      if (binds_on_its_own(path)) binding.push_back(tree_.paths()[path]);
    }
    const std::size_t wanted = std::max(tuning::multistage::least_new_paths, binding.size() / 2);
    // Only after a gain, or the same paths could come and go for ever. With integers, a path that has no dual value may
    // matter all the same.
    if (tree_.program.is_lp() && tree_.paths().size() > 2 * (binding.size() + wanted) && bound_ > bound_at_pruning_) {
      bound_at_pruning_ = bound_ + space_->board.gap_at_bound();
      tree_ = PathTree(*stages_);
      best_.basis = {};
      for (Point& path : binding) tree_.add(std::move(path));
    }
    for (std::size_t added = 0; Branch& branch : branches) {
      if (added < wanted && tree_.add(std::move(branch.path))) ++added;
    }
  }

  // Whether it is the first path through some node that binds.
  [[nodiscard]] bool binds_on_its_own(std::size_t path) const {
    for (int period = stages_->count() - 1; period >= 0 && tree_.first_path(path, period) == path; --period) {
      if (tree_.binds(path, period, best_.duals)) return true;
    }
    return false;
  }

  // It takes about as much effort as the tree did.
  std::vector<Branch> search() {
    std::vector<std::pair<std::size_t, int>> nodes;
    for (std::size_t path = 0; path < tree_.paths().size(); ++path) {
      for (int period = 0; period + 1 < stages_->count(); ++period) {
        if (tree_.first_path(path, period) == path && tree_.binds(path, period, best_.duals))
          nodes.emplace_back(path, period);
      }
    }
    std::vector<Branch> branches;
    const double end = space_->solver.effort() + effort_of_solve_;
    const std::size_t least = 2 * tuning::multistage::least_new_paths;
    for (std::size_t tries = 0; tries < nodes.size() * least && (tries < least || space_->solver.effort() < end);
         ++tries) {
      const auto [path, period] = nodes[space_->paths.random() % nodes.size()];
      Branch branch = branch_off(tree_.point_of(path, best_.values), period, tries);
      if (!branch.path.empty()) branches.push_back(std::move(branch));
    }
    return branches;
  }

  // The next period is drawn at random. The rest is too, or else begins as in the path that is left.
  Branch branch_off(const Point& past, int period, std::size_t tries) {
    Paths& paths = space_->paths;
    Point direction = paths.random_direction();
    if (tries % 4 != 0) {
      const Point onward = paths.towards(past);
      for (const int column : stages_->form.u)
        direction[column] = stages_->place[column] == period + 1 ? 2 * direction[column] : onward[column];
    }
    Branch best;
    Point path = paths.farthest(direction, past, period);
    for (int step = 0; step < tuning::multistage::most_steps && !path.empty(); ++step) {
      const double cost = cost_in_hindsight(path, past, period, direction);
      if (cost > best.cost && !tree_.has(path)) best = {.cost = cost, .path = path};
      if (std::isinf(cost)) break;
      Point next = paths.farthest(direction, path, period + static_cast<int>(tries % 2));
      if (next == path) break;
      path = std::move(next);
    }
    return best;
  }

  // Of the path, with the responses of the past up to the period. Its slopes in the u are put in `slopes`.
  double cost_in_hindsight(Point path, const Point& past, int period, Point& slopes) {
    const Form& form = stages_->form;
    for (const auto* columns : {&form.x, &form.y}) {
      for (const int column : *columns) path[column] = past[column];
    }
    Program program;
    Binding binding = constants(path);
    std::vector<const Row*> rows;
    for (int later = period + 1; later < stages_->count(); ++later) {
      const Period& now = stages_->periods[later];
      for (const int column : now.y) binding[column] = program.add_variable(form.box[column]);
      add_rows(program, now.rows, binding);
      for (const Row& row : now.rows) rows.push_back(&row);
    }
    program.minimize(embed(program, form.cost, binding));
    program.relax();
    const Solution best = space_->solver.solve(program);
    if (!best.solved()) return best.outcome == Outcome::infeasible ? infinity : -infinity;
    const Point point = values_of(binding, best.values);
    std::ranges::fill(slopes, 0);
    form.cost.differentiate([&](int column, const Linear& slope) { slopes[column] += slope.at(point); });
    for (std::size_t k = 0; k < best.duals.size(); ++k) {
      if (best.duals[k] == 0) continue;
      rows[k]->body.differentiate(
          [&](int column, const Linear& slope) { slopes[column] -= best.duals[k] * slope.at(point); });
    }
    return best.objective;
  }

  Multistage* space_;
  const MultistageForm* stages_;
  PathTree tree_;
  Solution best_;
  double bound_ = -infinity;
  double bound_at_pruning_ = -infinity;
  double effort_of_solve_ = 0;
  bool has_failed_ = false;
  Patience patience_{space_->solver.parameters.multistage.patience_of_tree};
};

}  // namespace

std::unique_ptr<Worker> make_growing_tree(Multistage& space) { return std::make_unique<GrowingTree>(space); }

}  // namespace seawall
