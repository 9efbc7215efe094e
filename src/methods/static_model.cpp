#include "methods/static_model.hpp"

#include <utility>

#include "form/classify.hpp"
#include "form/relaxation.hpp"
#include "methods/budget_branching.hpp"
#include "methods/plain.hpp"
#include "mip/dive.hpp"
#include "mip/effort.hpp"
#include "mip/row_generation.hpp"
#include "mip/turn.hpp"
#include "seawall/error.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

std::vector<Bilinear> uncertain_bodies(const Form& form) {
  std::vector<Bilinear> bodies;
  for (Row& row : robust_rows(form)) bodies.push_back(std::move(row.body));
  bodies.push_back(-1 * form.cost);
  return bodies;
}

// A scenario of a set that moves would be no cut.
Treatment treatment_of(const Counterpart& row, bool may_gain_by_cuts) {
  if (may_gain_by_cuts && row.count_scenarios() <= tuning::static_model::few_scenarios) return Treatment::cuts;
  if (row.is_exact() && row.is_linear()) return Treatment::dualised;
  return row.depends_on_decision() ? Treatment::neither : Treatment::cuts;
}

bool may_gain_by_cuts(const Form& form) {
  return !form.integers(form.x).empty() && std::ranges::count_if(form.recourse, [&](const Row& row) {
                                             return is_robust_row(form, row);
                                           }) >= tuning::static_model::many_rows;
}

Subproblem certain_part(const Form& form) {
  std::vector<Row> certain = form.recourse;
  std::erase_if(certain, [&](const Row& row) { return is_robust_row(form, row); });
  return {form, {&form.x, &form.y}, {&form.first_stage, &certain}};
}

}  // namespace

Treatment treatment_of(const Form& form) {
  const UncertaintySet set(form);
  const bool may_gain = may_gain_by_cuts(form);
  Treatment worst = Treatment::dualised;
  for (const Bilinear& body : uncertain_bodies(form))
    worst = std::max(worst, treatment_of(Counterpart(set, body), may_gain));
  return worst;
}

StaticModel::StaticModel(const Form& form, Context& context)
    : model_(&context.model),
      form_(&form),
      context_(&context),
      board_(&context.board),
      solver_(&context.solver),
      set_(form),
      master_(form, {}, {}) {
  const bool may_gain = may_gain_by_cuts(form);
  for (Bilinear& body : uncertain_bodies(form)) {
    solver_->stop_if_due();
    Counterpart counterpart(set_, body);
    const bool is_dualised = treatment_of(counterpart, may_gain) == Treatment::dualised;
    rows_.push_back({.body = std::move(body), .counterpart = std::move(counterpart), .is_dualised = is_dualised});
  }
  master_ = build(false, cones_);
  board_->use_units(form);
}

Subproblem StaticModel::build(bool relaxes_set, Cones& cones) {
  Subproblem built = certain_part(*form_);
  auto& [program, binding] = built;
  if (set_depends_on_decision(*form_)) add_member_of_set(program, set_, binding);
  for (const RobustRow& row : rows_) {
    const bool is_dualised = row.is_dualised || relaxes_set;
    if (&row == &rows_.back()) {
      program.maximize(is_dualised ? row.counterpart.add_least(program, binding, &cones)
                                   : program.add_variable(free_domain));
    } else if (is_dualised) {
      program.require(row.counterpart.add_least(program, binding, &cones) >= 0);
    }
  }
  return built;
}

bool StaticModel::has_cuts() const { return std::ranges::any_of(rows_, &RobustRow::is_relaxed); }

std::optional<Status> StaticModel::solve() {
  if (board_->closed()) return Status::optimal;
  context_->enter(Phase::master);
  if (!add_first_cuts()) return Status::infeasible;
  // A checkpoint keeps the decisions that were cut off.
  MasterState state = board_->master_state();
  if (!std::ranges::all_of(rows_, &RobustRow::is_dualised)) cut_relaxation();
  if (!cones_.empty() && !context_->out_of_iterations()) {
    cut_cones(master_.program.relaxed(), true);
    if (board_->closed()) context_->end_iteration();
  }
  for (const Cut& cut : has_cuts() ? state.cuts : std::vector<Cut>()) examine(cut.point, -infinity, false);
  if (!has_cuts() && !context_->out_of_iterations() && !try_branching() && !board_->has_decision()) try_diving();
  if (has_cuts() && cones_.empty() && !context_->out_of_iterations() && !board_->has_decision()) try_relaxed_set();
  while (!board_->closed()) {
    if (context_->out_of_iterations()) return Status::iteration_limit;
    context_->enter(Phase::master);
    const Solution best = solve_master();
    if (best.outcome == Outcome::unbounded) return has_cuts() ? std::nullopt : std::optional(unbounded());
    if (best.outcome == Outcome::infeasible && !board_->has_decision()) return Status::infeasible;
    board_->raise_bound(best.bound);
    if (best.objective == infinity) {
      stop_unless_budgeted();
      context_->end_iteration();
      continue;
    }
    const Point point = point_at(master_.binding, best.values);
    bool is_cut_off = false;
    context_->with_overtime([&] { is_cut_off = examine(point, best.objective, true); });
    if (!best.solved()) stop_unless_budgeted();
    if (!cones_.empty() && !board_->closed()) {
      is_cut_off |= cones_.cut(master_.program, best.values);
      is_cut_off |= cut_cones(master_.program.with_integers_at(best.values), false);
    }
    const auto is_same = [&](const Cut& old) { return old.point == point; };
    const bool gains = is_cut_off && std::ranges::none_of(state.cuts, is_same);
    if (gains) state.cuts.push_back({.point = point});
    board_->keep(state);
    context_->end_iteration();
    if (!gains && best.solved()) return Status::stalled;  // Unless the gap is closed, which the board checks.
  }
  return Status::optimal;
}

// With cones, the best point of a MIP is no decision until it is polished. So the first MIPs do not get all the time.
Solution StaticModel::solve_master() {
  if (suits_interior_point(master_.program) && !has_cuts()) {
    const Turn turn(*solver_, "row_generation");
    std::optional<Solution> best = turn ? solve_by_row_generation(master_.program, *solver_) : std::nullopt;
    if (best) return std::move(*best);
  }
  if (cones_.empty()) return solve_to_gap(master_.program, *form_, *context_);
  const double budget = master_.program.is_lp()
                            ? infinity
                            : tuning::static_model::first_conic_budget * std::pow(3, board_->result.iterations.size());
  // A small program would get no budget, and with cones even a small one can be hard.
  const int small_size = std::exchange(solver_->parameters.small_size, 0);
  Solution best = solve_to_gap(master_.program, *form_, *context_, budget, tuning::static_model::conic_gap);
  solver_->parameters.small_size = small_size;
  return best;
}

void StaticModel::stop_unless_budgeted() const {
  if (cones_.empty() || master_.program.is_lp()) throw Stopped();
  solver_->stop_if_due();
}

Point StaticModel::point_at(const Binding& binding, const Point& values) const {
  Point point = values_of(binding, values);
  round_into_box(*form_, point);
  return point;
}

// False if the set is empty.
bool StaticModel::add_first_cuts() {
  const Separation separation(set_, Point(form_->box.size()), *solver_);
  if (!set_depends_on_decision(*form_) && separation.member().empty()) return false;
  return std::ranges::all_of(rows_, [&](const RobustRow& row) {
    const std::optional<Tightest> scenario = row.is_dualised ? std::nullopt : separation.tightest(row.body);
    if (scenario) add_cut(row, *scenario);
    return row.is_dualised || scenario;
  });
}

void StaticModel::add_cut(const RobustRow& row, const Tightest& scenario) {
  const Linear body = compose(scenario.in(row.body), master_.binding);
  master_.program.require(body + (&row == &rows_.back() ? master_.program.objective : 0) >= 0);
}

// Most cuts that a MIP needs can be had from its relaxation, for far less.
void StaticModel::cut_relaxation() {
  Basis basis;
  for (int round = 0; round < tuning::static_model::most_rounds && !master_.program.is_lp(); ++round) {
    Solution best = solver_->solve(master_.program.relaxed(), {.decisive = true, .basis = &basis});
    if (best.solved()) board_->raise_bound(best.bound);
    if (!best.solved() || !examine(values_of(master_.binding, best.values), best.objective, false)) return;
    basis = std::move(best.basis);
  }
}

// Its multipliers give each cone the one tangent that matters, and so an easy LP gives the bound.
void StaticModel::try_barrier(const Program& lp, bool is_relaxation) {
  context_->enter(Phase::master);
  const std::optional<NearOptimum> near = cones_.near_optimum(lp, *solver_);
  if (!near) return;
  if (!is_relaxation || master_.program.is_lp()) {
    context_->with_overtime([&] { examine(point_at(master_.binding, near->values), infinity, true); });
  }
  context_->enter(Phase::master);
  const Solution flat = is_relaxation ? solver_->solve(cones_.flattened(lp, *near)) : Solution{};
  if (flat.solved()) board_->raise_bound(flat.bound);
  cones_.cut(master_.program, *near);
}

// Gives the master tangents at the solutions of an LP with its rows, until that LP is solved to the gap, and returns
// whether there were any. Those solutions miss the curved rows ever less, so the last step narrows the cones by what
// the gap can pay for.
bool StaticModel::cut_cones(const Program& lp, bool is_relaxation) {
  const bool gives_decisions = !is_relaxation || master_.program.is_lp();
  const std::size_t rows = master_.program.rows.size();
  double share_of_gap =
      is_relaxation ? tuning::static_model::narrowing_if_free : tuning::static_model::narrowing_if_held;
  double narrowing = 0;
  try_barrier(lp, is_relaxation);
  for (int round = 0; round < tuning::static_model::most_rounds_of_tangents && !board_->closed(); ++round) {
    context_->enter(Phase::master);
    Program now = master_.program;
    now.columns = lp.columns;
    cones_.narrow(now, narrowing);
    Solution best = solver_->solve(now, {.basis = &basis_});
    if (best.outcome == Outcome::unbounded && cones_.cut_ray(master_.program, *solver_)) continue;
    if (!best.solved() && narrowing == 0) break;
    if (!best.solved()) {
      narrowing = share_of_gap = 0;
      continue;
    }
    basis_ = std::move(best.basis);
    const double gap = board_->allowed_gap(best.objective);
    if (narrowing == 0 && is_relaxation) board_->raise_bound(best.bound);
    const auto is_done = [&] {
      return board_->closed() || (narrowing == 0 && best.bound >= board_->upper() - 0.3 * gap);
    };
    if (is_done()) break;

    const double affordable = share_of_gap * gap / std::max(100 * gap, cones_.price_of_narrowing(best));
    const double wanted =
        gives_decisions ? std::max(narrowing, affordable) : tuning::static_model::fine_enough_to_branch;
    const bool is_cut_off = cones_.cut(master_.program, best.values);
    if (is_cut_off && cones_.error(best.values) > wanted) continue;
    if (!gives_decisions) break;
    const bool is_admissible = !examine(point_at(master_.binding, best.values), best.objective, true);
    if (is_done() || (is_admissible && !is_cut_off && narrowing == 0)) break;
    if (is_admissible) share_of_gap /= 2;
    narrowing = is_admissible ? 0 : std::max(narrowing, affordable);
  }
  return master_.program.rows.size() > rows;
}

bool StaticModel::try_branching() {
  const auto has_budget = [](const RobustRow& row) { return row.counterpart.range_of_budget_multiplier().has_value(); };
  if (std::ranges::count_if(rows_, has_budget) != 1) return false;
  const Turn turn(*solver_, "budget_branching");
  if (!turn) return false;
  RobustRow& row = *std::ranges::find_if(rows_, has_budget);
  const Counterpart whole = row.counterpart;
  const auto counterpart = [&](Interval part) {
    row.counterpart = whole.with_budget_multiplier(part);
    return build(false, cones_);
  };
  const auto offer = [&](const Binding& binding, const Point& values) {
    context_->with_overtime([&] { examine(point_at(binding, values), infinity, true); });
  };
  branch_on_multiplier(whole.range_of_budget_multiplier().value_or(Interval{}), counterpart, offer, *context_);
  row.counterpart = whole;
  if (board_->has_decision()) context_->end_iteration();
  return true;
}

void StaticModel::try_diving() {
  if (master_.program.integers() < tuning::static_model::many_integers) return;
  const Turn turn(*solver_, "diving");
  if (!turn) return;
  const Solution found = dive(master_.program, *solver_);
  board_->raise_bound(found.bound);
  if (found.solved())
    context_->with_overtime([&] { examine(point_at(master_.binding, found.values), infinity, true); });
  if (found.solved()) context_->end_iteration();
}

// Cuts give no admissible decision until the last. The set's relaxation gives one at once.
void StaticModel::try_relaxed_set() {
  const Turn turn(*solver_, "relaxed_set");
  if (!turn) return;
  context_->enter(Phase::master);
  Cones cones;
  const auto [program, binding] = build(true, cones);
  const Solution best = solve_to_gap(program, *form_, *context_, tuning::static_model::relaxed_set + solver_->effort());
  if (best.objective < infinity)
    context_->with_overtime([&] { examine(point_at(binding, best.values), infinity, true); });
}

// Cuts the point off where it violates a row, or costs more than the estimate, and returns whether it did. A dualised
// row is checked too, since the errors of its many multipliers add up.
bool StaticModel::examine(const Point& point, double estimate, bool is_decision) {
  context_->enter(Phase::proof);
  const Separation separation(set_, point, *solver_);
  std::vector<Tightest> scenarios;
  bool is_admissible = true;
  bool is_cut_off = false;
  for (const RobustRow& row : rows_) {
    if (!is_decision && !row.is_relaxed()) continue;
    std::optional<Tightest> scenario = separation.tightest(row.body);
    if (!scenario) throw SolverError("the MIP solver gave a decision that leaves the set empty");
    const bool is_cost = &row == &rows_.back();
    const bool may_cut = !row.counterpart.depends_on_decision();
    const bool fails = is_cost ? (!row.is_dualised || (!is_decision && may_cut)) &&
                                     -scenario->least > estimate + tolerance::solver * scenario->size
                               : scenario->is_violated();
    if (fails && !may_cut && !row.is_relaxed()) throw SolverError("the MIP solver's decision violates a row");
    if (fails && may_cut) add_cut(row, *scenario);
    is_admissible = is_admissible && (is_cost || !fails);
    is_cut_off = is_cut_off || fails;
    scenarios.push_back(std::move(*scenario));
  }
  if (!is_decision || !is_admissible) return is_cut_off;
  // The worst case shown is that of the cost. Where that leaves the set free, it is that of the tightest rows.
  const double guarantee = -scenarios.back().least;
  scenarios.back().least = -infinity;
  std::ranges::stable_sort(scenarios, {}, &Tightest::least);
  const Point worst = separation.member(scenarios);
  if (worst.empty()) throw SolverError("the MIP solver gave a decision that leaves the set empty");
  if (board_->offer_decision(worst, guarantee, "separation")) show_saddle_point(worst);
  return is_cut_off;
}

// The response that is best against all prices need not be the best to its own worst ones. The worst case is in the
// duals.
void StaticModel::show_saddle_point(const Point& point) {
  if (!multiplies_y(*form_, form_->cost)) return;
  Form at_x = fixed(*form_, form_->x, point);
  at_x.first_stage.clear();
  std::erase_if(at_x.recourse, [&](const Row& row) { return !at_x.holds(row.body, Stage::recourse); });
  auto [program, binding] = certain_part(at_x);
  const UncertaintySet set(at_x);
  Cones cones;
  const auto [least, scenario] = Counterpart(set, -1 * at_x.cost).add_dual(program, binding, &cones);
  program.maximize(least.linear);
  const Solution best = cones.empty() ? solver_->solve(program, {.decisive = true}) : cones.solve(program, *solver_);
  if (!best.solved()) return;
  Point saddle = Separation(set, values_of(binding, best.values), *solver_).member();
  if (saddle.empty()) return;
  for (const auto& [column, value] : scenario) saddle[column] = value.at(best.duals);
  resolve(at_x, saddle);
  for (const Stage stage : {Stage::uncertain, Stage::recourse}) board_->show(saddle, stage);
}

Status StaticModel::unbounded() {
  const std::optional<int> column = falls_along(*form_, master_.program, master_.binding, *solver_);
  if (!column) throw SolverError("the MIP solver calls a bounded model unbounded");
  master_.program.minimize(0);
  board_->show(point_at(master_.binding, solver_->optimum(master_.program).values), Stage::first_stage);
  board_->note(unbounded_along(*model_, *column));
  return Status::unbounded;
}

}  // namespace seawall
