#include "tasks/outer_inner.hpp"

#include <numbers>
#include <utility>

#include "form/classify.hpp"
#include "form/variants.hpp"
#include "mip/turn.hpp"
#include "model/model_parts.hpp"
#include "model/results.hpp"
#include "provers/prover.hpp"
#include "seawall/error.hpp"
#include "transforms/affine_model.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// The proven values, or else the candidate's.
std::optional<Candidate> best_of(const Result& step) { return as_candidate(step, step.objective); }

struct TooFine : SolverError {
  using SolverError::SolverError;
};

bool is_robust(const ModelData& model, const ModelRow& row) {
  return is_planners(row) && model.holds(row, Stage::uncertain) && !model.holds(row, Stage::recourse);
}

}  // namespace

OuterInner::OuterInner(const ModelData& model, Context& context)
    : model_(&model),
      context_(&context),
      board_(&context.board),
      solver_(&context.solver),
      fitting_(model, context.solver, !is_curved_for_planner(model)) {
  // Each step looks after the size of its own costs.
  Form form = standard_form(model);
  form.cost = {};
  board_->use_units(form);
  engine_ = {.parameters = solver_->parameters, .statistics = solver_->statistics};
}

Status OuterInner::solve(Engine engine) {
  engine_ = std::move(engine);
  const Refinement& saved = board_->refinement;
  fitting_.folds = std::clamp(saved.folds, fitting_.folds, Fitting::most_folds);
  if (saved.breakpoints.size() == fitting_.cost.size()) fitting_.cost.breakpoints = saved.breakpoints;
  if (saved.balances.size() == fitting_.cones.size()) fitting_.cones.balances = saved.balances;
  return close_gap();
}

Status OuterInner::evaluate(const Point& given, bool responds) {
  task_ = responds ? Asked::respond : Asked::evaluate;
  decision_ = board_->units().values_at(given, Stage::first_stage);
  if (responds) scenario_ = board_->units().values_at(given, Stage::uncertain);
  if (responds) fitting_.has_polytopes = false;
  if (const std::optional<Status> found = check_robust_rows()) return *found;
  return close_gap();
}

// A decision may meet them with no room to spare, which no polytope around the set would allow.
std::optional<Status> OuterInner::check_robust_rows() {
  const auto is_wanted = [&](const ModelRow& row) { return is_robust(*model_, row); };
  if (!fitting_.has_polytopes || std::ranges::none_of(model_->rows, is_wanted)) return std::nullopt;
  ModelData part = *model_;
  const bool had_cost = !std::exchange(part.objective.body, {}).is_constant();
  const auto holds_y = [&](const ModelRow& row) { return part.holds(row, Stage::recourse); };
  // If nothing else is left out, this is already the evaluation of those rows.
  if (std::erase_if(part.rows, holds_y) == 0 && !had_cost) return std::nullopt;
  const Result found = Model(std::move(part)).evaluate(decision_, options_for(std::nullopt, 1));
  if (found.status == Status::infeasible) return take_verdict(found);
  for (const ModelRow& row : model_->rows) {
    if (found.objective && is_wanted(row)) robust_rows_met_.insert(row.name);
  }
  return std::nullopt;
}

Status OuterInner::close_gap() {
  const auto explain_gap = [&] {
    if (!fitting_.has_polytopes || board_->closed()) return;
    board_->note("both bounds hold for the true ellipsoids; with a recourse and many dimensions, expect a gap");
  };
  try {
    if (fitting_.has_polytopes && context_->options.prove && !context_->out_of_iterations()) try_policies();
    while (!board_->closed()) {
      const std::optional<Status> end = context_->out_of_iterations() ? Status::iteration_limit : round();
      if (end == Status::iteration_limit) explain_gap();
      if (end) return *end;
    }
  } catch (const Stopped&) {
    explain_gap();
    throw;
  } catch (const TooFine& error) {
    board_->note(std::string("the polyhedra could be made no finer: ") + error.what());
    return Status::stalled;
  }
  return Status::optimal;
}

// A policy is a static model over the true set. So it gives a guarantee where no proof over a polytope would end.
void OuterInner::try_policies() {
  context_->enter(Phase::master);
  ModelData pieces = variant_at(Fit::restriction, decision_, false);
  Form form = standard_form(pieces);
  has_fixed_set_ = !set_depends_on_decision(form);
  // In few dimensions the exact proof is quicker.
  const bool is_easy = suits_outer_approximation(form) && may_run(make_outer_approximation, *solver_);
  if (is_static(form) || !has_fixed_set_ || is_easy) return;
  for (const auto& [name, value] : decision_) {
    const int column = pieces.column_by_name.at(name);
    form.box[column] = held_at(pieces.variables[column], value);
  }
  pieces = with_columns_of(pieces, form);
  const std::optional<ModelData> affine = affine_model(pieces);
  has_tried_policy_ = affine.has_value();
  // A checkpoint that knows of a relaxation has what the policies gave.
  if (!board_->refinement.solves.front().empty()) return;
  const Turn turn(*solver_, "policy_starts");
  has_tried_policy_ = has_tried_policy_ && turn;
  if (!turn) return;
  try_policy(static_model(pieces), tuning::curved::static_policy);
  if (affine) try_policy(*affine, tuning::curved::affine_policy);
}

void OuterInner::try_policy(const ModelData& policy, double share) {
  const Relay relay{.enough = {.effort = effort_}};
  Options options = options_for(std::nullopt, share);
  options.gap = tuning::curved::gap_of_step * context_->options.gap;
  Result found;
  try {
    found = seawall::solve(
        policy, options,
        {.parameters = engine_.parameters, .statistics = engine_.statistics, .explains = false, .relay = relay});
  } catch (const InputError&) {   // NOLINT(bugprone-empty-catch): the model itself may have no such fault
  } catch (const SolverError&) {  // NOLINT(bugprone-empty-catch)
  }
  take_remarks(found);
  found.first_stage = own_values(*model_, found.first_stage, Stage::first_stage);
  take_guarantee(found, {});
  solver_->stop_if_due();
}

// Empty if another round may gain something.
std::optional<Status> OuterInner::round() {
  solver_->stop_if_due();
  fitting_.keep_a_scenario();
  const double old_gap = open_gap();
  const bool was_coarse = is_coarse();
  const Result relaxed = unless_too_fine([&] { return relax(); });
  if (relaxed.status == Status::infeasible) return take_verdict(relaxed);
  if (relaxed.bound) board_->raise_bound(board_->cost_of(*relaxed.bound));
  // The values of a relaxation lie outside the cones.
  const bool has_cones = fitting_.cones.size() > 0;
  if (!has_cones) take_candidate(relaxed);
  take_worst_case(relaxed);
  if (!board_->closed()) solver_->stop_if_due();

  const std::vector<Point> breakpoints = fitting_.cost.breakpoints;
  const Point balances = fitting_.cones.balances;
  bool gains = refine_at(relaxed);
  const bool restricts = !board_->closed() && (context_->options.prove || has_cones);
  const Result restricted = restricts ? unless_too_fine([&] { return restrict_at(relaxed); }) : Result{};
  if (has_cones) take_candidate(restricted);
  if (restricted.status == Status::unbounded) return take_verdict(restricted);
  take_guarantee(restricted, relaxed);
  if (!board_->closed()) solver_->stop_if_due();

  if (was_cut_short(relaxed)) {
    // The same variants go on from where they stopped.
    fitting_.cost.breakpoints = breakpoints;
    fitting_.cones.balances = balances;
  } else if (!board_->closed()) {
    gains |= refine_at(restricted);
    if (relaxed.status == Status::unbounded || restricted.status == Status::infeasible) gains |= fitting_.cost.widen();
    if (!was_cut_short(restricted)) gains |= add_folds(relaxed.status != Status::approximate && !is_coarse());
    if (has_cones && relaxed.status == Status::unbounded) {
      fitting_.folds = std::min(fitting_.folds, tuning::cones::folds_while_unbounded);
      if (board_->result.iterations.size() >= tuning::cones::rounds_while_unbounded) {
        board_->note("no bound was found: the objective may improve without end along a curved row");
        return Status::approximate;
      }
    }
  }
  const bool needs_more_time = was_cut_short(relaxed) || was_cut_short(restricted);
  if (needs_more_time) effort_ *= solver_->parameters.curved.growth;
  if (relaxed.status == Status::approximate && !(open_gap() < std::min(tuning::curved::misled, old_gap / 2)))
    trusts_search_ = false;
  if (!gains && !needs_more_time && relaxed.status != Status::approximate && !is_coarse())
    fineness_ /= tuning::curved::finer;
  if (!gains) may_be_coarse_ = false;
  board_->refinement.folds = fitting_.folds;
  board_->refinement.breakpoints = fitting_.cost.breakpoints;
  board_->refinement.balances = fitting_.cones.balances;
  context_->end_iteration();
  // Without a restriction nothing tells how good the fit is, so it ends when its own rules find no more to refine.
  if (!context_->options.prove && !gains && !needs_more_time && !was_coarse) return Status::unproven;
  return fineness_ < tuning::curved::finest ? std::optional(Status::stalled) : std::nullopt;
}

// A step that the MIP solver fails on takes nothing from the bounds of earlier rounds.
Result OuterInner::unless_too_fine(const std::function<Result()>& step) const {
  try {
    return step();
  } catch (const SolverError& error) {
    if (fitting_.cones.size() == 0 || board_->result.iterations.empty()) throw;
    throw TooFine(error.what());
  }
}

Result OuterInner::relax() {
  context_->enter(Phase::master);
  constexpr int most_tries = 4;
  for (int tries = 1;; ++tries) {
    try {
      return task_ == Asked::solve ? solve_variant(Fit::relaxation, tuning::curved::relaxation)
                                   : try_decision(Fit::relaxation, decision_, tuning::curved::relaxation);
    } catch (const InputError&) {
      // Tangents that are too flat may leave a variable without the bound that the true cost gives it.
      if (tries == most_tries || !fitting_.cost.widen()) throw;
    }
  }
}

// The relaxation's decision is tried first. It may lack the room that a larger set asks for.
Result OuterInner::restrict_at(const Result& relaxed) {
  context_->enter(Phase::proof);
  if (task_ != Asked::solve) return try_decision(Fit::restriction, decision_, 1);
  const std::optional<Candidate> best = best_of(relaxed);
  if (best && !was_cut_short(relaxed) && context_->options.prove &&
      fitting_.cones.admit(point_of({&best->first_stage}))) {
    Result tried = try_decision(Fit::restriction, own_values(*model_, best->first_stage), tuning::curved::decision);
    if (tried.objective && !was_cut_short(tried)) return tried;
    take_guarantee(tried, relaxed);
  }
  return solve_variant(Fit::restriction, 1);
}

Result OuterInner::solve_variant(Fit fit, double share) {
  Engine engine = engine_;
  engine.explains = engine.explains && fit == Fit::relaxation;
  const auto keep = [&](const MasterState& state) {
    board_->mark_changed();
    if (fit == Fit::restriction || !state.has_fixed_scenarios) return;
    scenarios_.clear();
    for (const Cut& cut : state.cuts) {
      if (cut.goal.empty()) scenarios_.emplace_back(cut.point).resize(model_->variables.size());
    }
  };
  engine.relay = {.state = &board_->refinement.solves.at(fit == Fit::relaxation ? 0 : 1),
                  .saved = keep,
                  .scenarios = scenarios_,
                  .enough = {.effort = effort_}};
  const Options options = options_for(fit, share);
  if (fit == Fit::restriction)
    engine.relay.enough.guarantee =
        board_->lower() + 0.99 * board_->allowed_gap(board_->lower()) / (1 + context_->options.gap);
  if (fit == Fit::relaxation) engine.relay.enough.bound = board_->cutoff();
  engine.relay.enough.skips_proof = fit == Fit::relaxation && trusts_search_;
  Result step = seawall::solve(fitting_.fitted(fit), options, std::move(engine));
  // It has done all that it was asked to.
  const std::optional<Candidate>& best = step.candidate;
  if (best && step.bound && fit == Fit::relaxation && trusts_search_ &&
      gap_between(best->value, *step.bound) <= options.gap) {
    step.status = Status::approximate;
    step.objective.reset();
  }
  if (fit == Fit::relaxation && was_cut_short(step)) trusts_search_ = false;
  board_->result.algorithm = step.algorithm + fitting_.suffix();
  take_remarks(step);
  return step;
}

Result OuterInner::try_decision(Fit fit, const Values& decision, double share) {
  ModelData variant = variant_at(fit, decision, fitting_.has_polytopes);
  const Options options = options_for(fit, share);
  Engine engine = engine_;
  engine.relay.enough.effort = effort_;
  Result step = task_ == Asked::respond ? Model(std::move(variant)).respond(decision, scenario_, options)
                                        : seawall::evaluate(variant, decision, options, engine);
  take_remarks(step);
  return step;
}

ModelData OuterInner::variant_at(Fit fit, const Values& decision, bool with_polytopes) const {
  const Point point = point_of({&decision});
  const Point* given = decision.empty() ? nullptr : &point;
  ModelData variant = with_polytopes ? fitting_.fitted(fit, given) : fitting_.with_true_set(fit, given);
  const auto is_checked = [&](const ModelRow& row) {
    return is_robust(variant, row) && robust_rows_met_.contains(row.name);
  };
  std::erase_if(variant.rows, is_checked);
  return variant;
}

// While the fit is coarse, the steps need not be exact either.
Options OuterInner::options_for(std::optional<Fit> fit, double share) {
  const Options& own = context_->options;
  // Only the end of a time limit is shared out, and its last moments are not worth that.
  const double left = std::max(0.0, context_->seconds_left());
  const double end = context_->end_of_limit();
  const double spared =
      left > end ? (fit == Fit::restriction ? 0 : end) : left - std::max(share * left, std::min(left, 0.1));
  const auto progress = [this, fit, spared](const Progress& news) {
    context_->announce(fit == Fit::relaxation ? news.bound : std::nullopt,
                       fit == Fit::restriction ? news.objective : std::nullopt);
    return context_->seconds_left() > spared;
  };
  Options options = step_options(own);
  const double coarse_gap = std::min(tuning::curved::coarsest_gap, tuning::curved::coarse_share * open_gap());
  options.gap = fineness_ * std::max(tuning::curved::gap_of_step * own.gap, is_coarse() ? coarse_gap : 0);
  options.progress = progress;
  options.time_limit.reset();
  // A lifted polytope has far too many bases for its vertices to be listed, even in two dimensions. And a policy
  // does better on the true set.
  if (fit && fitting_.has_polytopes) {
    options.without.emplace_back(entry_of(make_listing).name);
    options.without.emplace_back(Technique("long_search").name);
    for (MakeProver* policy : {make_sparse_policy, make_least_squares_policy, make_dense_policy}) {
      if (has_tried_policy_) options.without.emplace_back(entry_of(policy).name);
    }
  }
  // A solve that knows of a limit spends the end of it on a guarantee, which is no use in a relaxation.
  if (own.time_limit && fit != Fit::relaxation) options.time_limit = left - spared;
  return options;
}

void OuterInner::take_remarks(const Result& step) {
  context_->announce({}, {});
  if (!step.bound && !step.objective) return;
  for (const std::string& words : step.assumptions) board_->assume(words);
}

void OuterInner::take_candidate(const Result& step) {
  const std::optional<Candidate> best = best_of(step);
  if (!best || task_ != Asked::solve) return;
  const std::initializer_list<const Values*> stages{&best->first_stage, &best->worst_case, &best->recourse};
  board_->offer_candidate(point_of(stages), cost_at(stages));
}

// The worst case of a restriction may lie outside the true set. The one that is shown never does.
void OuterInner::take_guarantee(const Result& restricted, const Result& relaxed) {
  Values decision = task_ == Asked::solve ? own_values(*model_, restricted.first_stage) : decision_;
  if (!restricted.objective || !board_->offer_decision({}, board_->cost_of(*restricted.objective))) return;
  Result& result = board_->result;
  result.first_stage = std::move(decision);
  result.worst_case = result.recourse = {};
  if (fitting_.has_polytopes) {
    try_scenario(restricted.worst_case, false);
  } else {
    result.worst_case = own_values(*model_, restricted.worst_case);
    result.recourse = own_values(*model_, restricted.recourse);
  }
  take_worst_case(relaxed);
}

// A policy's own worst case says little, so the scenario that troubles the relaxation is tried too.
void OuterInner::take_worst_case(const Result& relaxed) {
  const bool is_same_set = task_ == Asked::evaluate || has_fixed_set_;
  if (!board_->has_decision() || !is_same_set) return;
  if (const std::optional<Candidate> best = best_of(relaxed); best || !relaxed.worst_case.empty()) {
    try_scenario(best ? best->worst_case : relaxed.worst_case, true);
  }
  if (!scenarios_.empty()) try_scenario(board_->units().values_at(scenarios_.back(), Stage::uncertain), true);
}

// Shows it with its response, unless the one that is shown costs more.
void OuterInner::try_scenario(const Values& found, bool is_in_set) {
  Result& result = board_->result;
  if (found.empty()) return;
  context_->with_overtime([&] {
    try {
      Values scenario = own_values(*model_, found);
      if (!is_in_set) scenario = fitting_.set.value().nearest(scenario);
      if (result.worst_case.empty()) result.worst_case = scenario;
      Options options = options_for(std::nullopt, 1);
      options.gap = tolerance::feasibility;
      const Model pieces(variant_at(Fit::restriction, result.first_stage, false));
      const Result best = pieces.respond(result.first_stage, scenario, options);
      if (best.status != Status::optimal) return;
      const double cost = cost_at({&result.first_stage, &scenario, &best.recourse});
      if (cost < cost_at({&result.first_stage, &result.worst_case, &result.recourse})) return;
      result.worst_case = std::move(scenario);
      result.recourse = own_values(*model_, best.recourse);
    } catch (const Stopped&) {  // NOLINT(bugprone-empty-catch): the guarantee stands without it
    }
  });
}

Status OuterInner::take_verdict(const Result& step) {
  if (step.status == Status::infeasible && board_->has_decision()) {
    if (task_ == Asked::solve) throw SolverError("the MIP solver finds no solution where a decision is proven");
    // Each step has scaled the rows in its own way.
    board_->note("the decision is on the edge of feasibility: it misses a row by about the tolerance");
  }
  Result& result = board_->result;
  for (const std::string& words : step.notes) board_->note(words);
  for (const std::string& words : step.assumptions) board_->assume(words);
  result.first_stage = own_values(*model_, step.first_stage);
  result.worst_case = own_values(*model_, step.worst_case);
  result.recourse = {};
  for (const auto& [scenario, decision] : step.defeats) {
    result.defeats.push_back({.scenario = own_values(*model_, scenario), .decision = own_values(*model_, decision)});
  }
  return step.status;
}

bool OuterInner::refine_at(const Result& step) {
  const std::optional<Candidate> best = best_of(step);
  if (!best) return false;
  const Point point = point_of({&best->first_stage, &best->worst_case, &best->recourse});
  const bool is_early = board_->result.iterations.size() < tuning::cones::rounds_of_balancing;
  const bool has_rebalanced = is_early && fitting_.cones.rebalance(point);
  if (fitting_.cost.size() == 0) return has_rebalanced;
  const double tolerance =
      fineness_ * board_->allowed_gap(board_->cost_of(best->value)) / static_cast<double>(fitting_.cost.size());
  return fitting_.cost.refine(point, tolerance / 4) || has_rebalanced;
}

// Each fold leaves a quarter of the error. Until the steps are exact the open gap says little of that error, so the
// polytopes are only taken to within the gap of their radii.
bool OuterInner::add_folds(bool steps_were_exact) {
  if (!fitting_.has_polytopes && fitting_.cones.size() == 0) return false;
  const double gap = std::max(tolerance::rounding, context_->options.gap / 2);
  const double for_radii = std::log2(std::numbers::pi / 2 / std::sqrt(gap));
  const double for_cost = fitting_.folds + std::clamp(std::log2(open_gap() / gap) / 2, 1.0, 3.0);
  const int wanted = static_cast<int>(
      std::ceil(steps_were_exact && context_->options.prove ? for_cost : std::min(for_cost, for_radii)));
  const int before = std::exchange(fitting_.folds, std::clamp(wanted, fitting_.folds, Fitting::most_folds));
  return fitting_.folds > before;
}

// A variable with no value is NaN.
Point OuterInner::point_of(std::initializer_list<const Values*> stages) const {
  Point point(model_->variables.size(), std::nan(""));
  for (const Values* values : stages) {
    for (const auto& [name, value] : own_values(*model_, *values)) point[model_->column_by_name.at(name)] = value;
  }
  return point;
}

double OuterInner::cost_at(std::initializer_list<const Values*> stages) const {
  return board_->cost_of(model_->objective.body.at(point_of(stages)));
}

// Polytopes get near at once, but breakpoints take some rounds.
bool OuterInner::is_coarse() const {
  return may_be_coarse_ && (fitting_.cost.size() > 0 || board_->result.iterations.empty());
}

double OuterInner::open_gap() const {
  if (!context_->options.prove) return 0;
  return board_->has_decision() ? (board_->upper() - board_->lower()) / std::max(1.0, std::abs(board_->upper()))
                                : infinity;
}

}  // namespace seawall
