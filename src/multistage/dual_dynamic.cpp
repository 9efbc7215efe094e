// Robust dual dynamic programming (Georghiou, Tsoukalas and Wiesemann). Cuts bound each period's cost-to-go from below,
// and the hull of the visited states bounds it from above. A forward pass lets the upper bound pick each period's
// vertex, and the lower one the response. A backward pass tightens both at the states that it has visited.
//
// In those passes a state may leave the hull at a guessed price. That only steers: the guarantee comes from a pass over
// all visited states in which none may leave it. See dynamic_program.hpp for what the model must be like.
#include <deque>

#include "multistage/dynamic_program.hpp"
#include "multistage/inner_approximation.hpp"
#include "multistage/multistage.hpp"
#include "multistage/outer_approximation.hpp"
#include "multistage/patience.hpp"
#include "multistage/stored_states.hpp"

namespace seawall {
namespace {

class DualDynamic final : public Worker {
 public:
  DualDynamic(Multistage& space, DynamicProgram program)
      : space_(&space), stages_(&space.stages), solver_(&space.solver), program_(std::move(program)) {}

  [[nodiscard]] double needs() const override {
    return has_failed_ || patience_.is_lost() ? infinity : tuning::multistage::least_turn;
  }

  void work(double budget) override {
    const double start = solver_->effort();
    if (lower_.empty()) begin();
    while (!has_failed_ && !space_->status && !space_->board.closed()) {
      const double before = solver_->effort();
      iterate();
      effort_ += solver_->effort() - before;
      if (is_guarantee_due()) prove();
      if (solver_->effort() >= start + budget) break;
    }
    space_->kept.visited = stored(upper_, false);
    patience_.note(solver_->effort() - start, {.lower = bound_, .upper = std::min(estimate_, space_->board.upper())});
  }

 private:
  using Hulls = std::deque<InnerApproximation>;

  struct Worst {
    std::size_t vertex = 0;
    /// Infinite if there is no response.
    double cost = -infinity;
  };

  void begin() {
    for (int period = 0; period <= program_.last(); ++period)
      lower_.emplace_back(*stages_, period, program_.sums(period), *solver_);
    add_first_cuts();
    std::vector<std::vector<Point>> visited(lower_.size());
    for (int period = program_.last() - 1; period >= 0 && !has_failed_; --period) {
      visited[period] = restored_states(space_->kept.visited, *stages_, period, program_.sums(period), space_->model);
      for (const Point& state : visited[period]) cut_at(period + 1, state);
    }
    upper_ = hulls_of(visited, price_factor_ * steepest_);
  }

  // The duals of one whole path give each period a cut under which its program is bounded.
  void add_first_cuts() {
    const Form& form = stages_->form;
    Point path(form.box.size());
    for (int period = 1; period <= program_.last(); ++period) program_.reveal(period, 0, path);
    Program lp;
    Binding binding = constants(path);
    for (const auto* columns : {&form.x, &form.y}) add_variables(lp, form, *columns, binding);
    for (const Period& period : stages_->periods) add_rows(lp, period.rows, binding);
    lp.minimize(embed(lp, form.cost, binding));
    const Solution best = solver_->solve(lp.relaxed());
    if (!best.solved()) {
      has_failed_ = true;
      if (best.outcome == Outcome::infeasible) space_->new_paths.push_back(space_->paths.rounded(path));
      return;
    }
    const Point point = values_of(binding, best.values);
    Point slopes(point.size());
    const auto add_slopes = [&](const Bilinear& body, double factor) {
      body.differentiate([&](int column, const Linear& slope) { slopes[column] += factor * slope.at(point); });
    };
    double cost_to_go = 0;
    std::size_t row = lp.rows.size();
    for (int period = program_.last(); period > 0; --period) {
      const Period& now = stages_->periods[period];
      cost_to_go += now.cost.at(point);
      add_slopes(now.cost, 1);
      for (auto last = now.rows.rbegin(); last != now.rows.rend(); ++last) add_slopes(last->body, -best.duals[--row]);
      StateCut cut{.at = values_of(program_.sums(period - 1), point), .value = cost_to_go, .slopes = {}};
      for (const State& state : program_.states[period - 1]) cut.slopes.push_back(slopes[state.pivot]);
      add_cut(period - 1, std::move(cut));
    }
  }

  void add_cut(int period, StateCut cut) {
    for (const double slope : cut.is_for_feasibility ? Point() : cut.slopes)
      steepest_ = std::max(steepest_, std::abs(slope));
    lower_[period].add(std::move(cut));
  }

  void iterate() {
    const std::vector<Point> states = forward_pass();
    for (int period = static_cast<int>(states.size()); period > 0 && !space_->status; --period) {
      const Point& state = states[period - 1];
      cut_at(period, state);
      const double cost = worst_from_above(upper_[period], period, state).cost;
      if (cost < infinity) upper_[period - 1].add(state, cost);
    }
    estimate_ = upper_.front().solve(program_.known(0, {}, 0)).objective;
  }

  // The state at the end of each period, up to the last but one or to a period with no response.
  std::vector<Point> forward_pass() {
    std::vector<Point> states;
    for (int period = 0; period < program_.last(); ++period) {
      const Point past = period == 0 ? Point() : states.back();
      // Until a hull has a point, the cuts must do.
      const auto worst = [&] {
        return upper_[period].points.empty() ? cut_at(period, past) : worst_from_above(upper_[period], period, past);
      };
      const std::size_t vertex = period == 0 ? 0 : worst().vertex;
      const Solution best = lower_[period].lp.solve(program_.known(period, past, vertex));
      if (period == 0 && best.outcome == Outcome::infeasible) space_->status = Status::infeasible;
      has_failed_ = has_failed_ || best.outcome == Outcome::unbounded;
      if (!best.solved()) break;
      if (period == 0) space_->board.raise_bound(bound_ = best.bound);
      states.push_back(values_of(lower_[period].lp.states, best.values));
    }
    return states;
  }

  // Gives the period before a cut at this state, from the vertex that is worst by the cuts of this period.
  Worst cut_at(int period, const Point& state) {
    PeriodLp& lp = lower_[period].lp;
    Worst worst;
    std::optional<StateCut> deepest;
    for (std::size_t vertex = 0; vertex < program_.vertices[period].size(); ++vertex) {
      const Point& known = program_.known(period, state, vertex);
      Solution best = lp.solve(known);
      const bool is_defeated = best.outcome == Outcome::infeasible;
      if (is_defeated) best = lp.solve_for_least_miss();
      if (is_defeated && best.outcome == Outcome::infeasible) space_->status = Status::infeasible;
      if (!best.solved() || (!is_defeated && best.objective <= worst.cost)) continue;
      StateCut cut{.at = state, .value = best.objective, .slopes = {}, .is_for_feasibility = is_defeated};
      const Linear slopes = lp.slopes(known, best, !is_defeated);
      for (const State& one : program_.states[period - 1]) cut.slopes.push_back(slopes.coefficient(one.pivot));
      worst = {.vertex = vertex, .cost = is_defeated ? infinity : best.objective};
      if (is_defeated) {
        add_cut(period - 1, std::move(cut));
      } else {
        deepest = std::move(cut);
      }
    }
    if (deepest) add_cut(period - 1, std::move(*deepest));
    return worst;
  }

  Worst worst_from_above(InnerApproximation& hull, int period, const Point& state) {
    Worst worst;
    for (std::size_t vertex = 0; vertex < program_.vertices[period].size() && worst.cost < infinity; ++vertex) {
      const Solution best = hull.solve(program_.known(period, state, vertex));
      const double cost = best.solved() ? best.objective : infinity;
      if (cost > worst.cost) worst = {.vertex = vertex, .cost = cost};
    }
    return worst;
  }

  // Works out the cost at each state anew, from the last period to the first.
  Hulls hulls_of(const std::vector<std::vector<Point>>& visited, double price) {
    Hulls hulls;
    for (int period = program_.last(); period >= 0; --period) {
      InnerApproximation& hull = hulls.emplace_front(*stages_, period, program_.sums(period), *solver_, price);
      for (const Point& state : visited[period]) {
        const double cost = worst_from_above(hulls[1], period + 1, state).cost;
        if (cost < infinity) hull.add(state, cost);
      }
    }
    return hulls;
  }

  [[nodiscard]] bool may_close() const { return estimate_ <= space_->board.lower() + space_->board.gap_at_bound(); }

  // That pass costs about a third of all earlier ones together.
  [[nodiscard]] bool is_guarantee_due() const {
    const PolicyBoard& board = space_->board;
    const double growth =
        may_close() ? tuning::multistage::growth_if_closing : tuning::multistage::growth_between_proofs;
    return (effort_ >= growth * effort_at_proof_ || space_->is_ending != was_ending_) && !board.closed() &&
           !space_->status;
  }

  void prove() {
    effort_at_proof_ = effort_;
    was_ending_ = space_->is_ending;
    std::vector<std::vector<Point>> visited;
    for (const InnerApproximation& hull : upper_) visited.push_back(hull.points);
    PolicyBoard& board = space_->board;
    const bool seems_closed = may_close();
    if (estimate_ < board.upper()) {
      Hulls hulls = hulls_of(visited, infinity);
      const Solution best = hulls.front().solve(program_.known(0, {}, 0));
      if (best.solved() && best.objective < board.upper())
        board.offer({.cost_to_go = stored(hulls, true)}, worst_path(hulls, best), best.objective, "dual_dynamic");
      if (board.closed()) return;
    }
    // If only the price has let the bounds meet, it was too low.
    if (seems_closed)
      price_factor_ = std::min(tuning::multistage::price_growth * price_factor_, tuning::multistage::most_price);
    upper_ = hulls_of(visited, price_factor_ * steepest_);
    estimate_ = upper_.front().solve(program_.known(0, {}, 0)).objective;
  }

  Point worst_path(Hulls& hulls, Solution best) {
    Point point = space_->paths.farthest(Point(stages_->form.box.size()));
    point.resize(stages_->form.box.size());
    hulls.front().lp.respond(best, point);
    for (int period = 1; period <= program_.last(); ++period) {
      const Point state = values_of(hulls[period - 1].lp.states, best.values);
      program_.reveal(period, worst_from_above(hulls[period], period, state).vertex, point);
      best = hulls[period].solve_near_hull(point);
      if (!best.solved()) throw SolverError("the MIP solver finds no response at a state that it has proven");
      hulls[period].lp.respond(best, point);
    }
    resolve(stages_->form, point);
    return point;
  }

  [[nodiscard]] std::vector<CostToGo> stored(const Hulls& hulls, bool with_costs) const {
    std::vector<CostToGo> all;
    for (int period = 0; period < program_.last() && !hulls.empty(); ++period) {
      all.push_back(stored_states(*stages_, period, program_.sums(period), hulls[period].points, space_->model));
      if (!with_costs) continue;
      all.back().prices = prices_of(*stages_, period, space_->model);
      for (const double cost : hulls[period].costs) all.back().costs.push_back(stages_->form.cost_unit * cost);
    }
    return all;
  }

  Multistage* space_;
  const MultistageForm* stages_;
  Solver* solver_;
  DynamicProgram program_;
  /// By period.
  std::deque<OuterApproximation> lower_;
  Hulls upper_;
  /// Of any cut, which the price of leaving a hull should exceed.
  double steepest_ = 1;
  double price_factor_ = tuning::multistage::first_price;
  double bound_ = -infinity;
  /// The first period's cost by the hulls with that price.
  double estimate_ = infinity;
  /// Of the forward and backward passes.
  double effort_ = 0;
  double effort_at_proof_ = 0;
  bool was_ending_ = false;
  bool has_failed_ = false;
  Patience patience_{solver_->parameters.multistage.patience_of_dual_dynamic};
};

}  // namespace

std::unique_ptr<Worker> make_dual_dynamic(Multistage& space) {
  std::optional<DynamicProgram> program = DynamicProgram::of(space.stages, space.paths, space.solver.parameters);
  return program ? std::make_unique<DualDynamic>(space, std::move(*program)) : nullptr;
}

}  // namespace seawall
