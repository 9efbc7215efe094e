#include "master/master.hpp"

#include "form/classify.hpp"
#include "form/relaxation.hpp"
#include "master/exceptions.hpp"
#include "mip/any_point.hpp"
#include "mip/implied_bounds.hpp"
#include "mip/linking_columns.hpp"
#include "mip/turn.hpp"
#include "search/recourse.hpp"
#include "seawall/error.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

constexpr double widest_margin = 100 * tolerance::margin;

bool has_unbounded_price(const Form& form) {
  const auto is_loose = [&](int column) {
    return form.stage[column] == Stage::first_stage && !range(form.box[column]).finite();
  };
  return std::ranges::any_of(form.cost.products,
                             [&](const Product& term) { return is_loose(term.left) || is_loose(term.right); });
}

}  // namespace

Master::Master(const Form& form, Solver& solver, Aggregation* aggregation)
    : form_(&form), solver_(&solver), aggregation_(aggregation) {
  if (auto shared = Decomposition::with_shared_budget(form); shared && count_use(solver, "shared_budget"))
    decompositions_.push_back(std::move(*shared));
  if (std::vector<Block> blocks = independent_blocks(form); blocks.size() > 1 && count_use(solver, "block_copies"))
    decompositions_.emplace_back(std::move(blocks));
  decompositions_.emplace_back(std::vector{whole_block(form)});
  const std::vector<Row> rows = robust_rows(form);
  if (rows.empty() || form.only_scenarios) return;
  const UncertaintySet set(form);
  for (const Row& row : rows) {
    Counterpart counterpart(set, row.body);
    if (counterpart.is_exact() && !counterpart.depends_on_decision()) counterparts_.push_back(std::move(counterpart));
  }
}

bool Master::has_only_scenarios() const { return !cuts.empty() && std::ranges::all_of(cuts, &CuttingSet::is_scenario); }

void Master::choose_first_scenario() {
  const std::size_t size = form_->box.size() + form_->first_stage.size() + form_->set.size() + form_->recourse.size();
  const bool prefers_w_r = solver_->is_small(size) && !unbounded_factor(*form_) && !has_unbounded_price(*form_);
  if (!cuts.empty() || set_depends_on_decision(*form_) || prefers_w_r) return;
  // The relaxation w_R needs the bounds of a factor, so then there is no choice.
  if (!count_use(*solver_, "first_scenario") && !unbounded_factor(*form_)) return;
  auto [program, binding] = Subproblem(*form_, {&form_->u}, {&form_->set});
  program.maximize(compose(harm(*form_), binding));
  if (const Solution corner = solver_->solve(program); corner.solved())
    first_scenario_ = values_of(binding, corner.values);
}

bool Master::add(Cut cut) {
  // Against one other scenario, a decision that multiplies u would gain without end.
  if (cuts.empty() && !first_scenario_.empty() && has_unbounded_price(*form_))
    cuts.emplace_back(*form_, Cut{.point = first_scenario_}, *solver_, true);
  const auto is_same = [&](const CuttingSet& old) { return are_same(old.cut(), cut, *form_); };
  if (std::ranges::any_of(cuts, is_same)) return false;
  const std::ptrdiff_t parametric = std::ranges::count_if(cuts, &CuttingSet::is_parametric);
  const std::ptrdiff_t linear = std::ssize(cuts) - parametric;
  cuts.emplace_back(*form_, std::move(cut), *solver_, parametric < linear + tuning::affine_scenario::patience);
  return true;
}

void Master::keep_first_scenario() {
  if (cuts.empty() && !first_scenario_.empty()) add({.point = first_scenario_});
}

Master::Built Master::with_scenarios(const Box& box, double margin) const {
  Built built{.binding = Binding(box.size())};
  for (const int column : form_->x) built.binding[column] = built.program.add_variable(box[column]);
  add_rows(built.program, form_->first_stage, built.binding);
  for (const Counterpart& row : counterparts_) built.program.require(row.add_least(built.program, built.binding) >= 0);
  if (cuts.empty() && !first_scenario_.empty()) {
    built.copies.push_back(built.binding);
    for (const int column : form_->u) built.copies.back()[column] = first_scenario_[column];
  } else if (witness_ || cuts.empty()) {
    Binding member = built.binding;
    add_variables(built.program, *form_, form_->u, member);
    add_rows(built.program, form_->set, member);
    if (cuts.empty()) built.copies.push_back(member);
  }
  for (const CuttingSet& cut : cuts) {
    built.copies.push_back(built.binding);
    const auto [off, exceptions] = cut.add_scenario(built.program, built.copies.back(), margin);
    built.exceptions.insert(built.exceptions.end(), exceptions.begin(), exceptions.end());
    built.off += off;
    if (cut.rests_on(widest_margin)) built.off_by_margin += off;
  }
  return built;
}

Mixes Master::mixes_of(Built& built) const {
  const bool may_mix = !cuts.empty() && std::ranges::none_of(cuts, &CuttingSet::is_parametric);
  for (auto parts = may_mix ? decompositions_.begin() : decompositions_.end() - 1;; ++parts) {
    if (std::optional<Mixes> mixes = Mixes::of(*parts, built.copies, built.program)) return std::move(*mixes);
  }
}

Master::Built Master::with_recourse(Built built, const Aggregation* aggregation) const {
  Program& program = built.program;
  Mixes& mixes = built.mixes = mixes_of(built);
  // Each copy's columns and rows come after the last one's, so that the basis of the last master fits.
  for (std::size_t copy = 0; copy < built.copies.size(); ++copy) {
    Binding& binding = built.copies[copy];
    for (std::size_t part = 0; part < mixes.blocks().size(); ++part) {
      if (!mixes.is_new(copy, part)) continue;
      const Block& block = mixes.blocks()[part];
      add_variables(program, *form_, aggregation != nullptr ? aggregation->kept(block.y) : block.y, binding);
      Linear cost;
      for (const int place : block.recourse) {
        const Row& row = form_->recourse[place];
        Linear body = embed_or_relax(program, row.body, binding);
        if (aggregation != nullptr) aggregation->add_stand_in(place, body, cost, program, built.stand_ins);
        program.require({.body = std::move(body), .equation = row.equation});
      }
      cost += embed_or_relax(program, built.penalties.capped(block.cost, *form_, binding), binding);
      mixes.add_cost(copy, part, std::move(cost), program);
    }
  }
  program.minimize(compose(form_->first_stage_cost(), built.binding) + mixes.add_worst(program));
  return built;
}

Proposal Master::read(const Built& built, const Solution& solution) const {
  const bool stopped = solution.outcome == Outcome::stopped;
  if (solution.objective == infinity) return {.bound = solution.bound, .stopped = stopped};
  Point point = values_of(built.binding, solution.values);
  for (std::size_t part = 0; const std::size_t copy : built.mixes.worst_at(solution.values)) {
    const Block& block = built.mixes.blocks()[part++];
    for (const auto* columns : {&block.u, &block.y}) {
      for (const int column : *columns) point[column] = built.copies[copy][column].at(solution.values);
    }
  }
  resolve(*form_, point);
  round_into_box(*form_, point);
  return {.point = std::move(point),
          .estimate = solution.objective,
          .bound = solution.bound,
          .near_margin = built.off_by_margin.at(solution.values) > 0.5,
          .stopped = stopped};
}

Solution Master::solve_warm(const Program& program, Request request, std::optional<double> budget) {
  const bool warm = program.is_lp() && has_only_scenarios();
  if (warm && basis_.columns.size() <= program.columns.size() && basis_.rows.size() <= program.rows.size())
    request.basis = &basis_;
  Basis near;
  if (program.is_lp() && program.rows.size() >= solver_->parameters.master.rows_for_linking_columns &&
      has_many_blocks(*form_)) {
    if (const Turn turn{*solver_, "linking_columns"})
      near = basis_by_linking_columns(program, form_->x.size(), *solver_);
    if (!near.columns.empty()) request.basis = &near;
  }
  Solution best = budget ? solver_->solve_within(*budget, program, request) : solver_->solve(program, request);
  if (warm && best.solved()) basis_ = best.basis;
  return best;
}

// With the same integers and the same bound. It counts as stopped if the stand-ins have made a difference.
Proposal Master::without_stand_ins(const Built& rough, const Solution& solution, const Request& request) {
  Built built = with_recourse(with_scenarios(form_->box, margin_));
  // The two programs differ only in continuous columns.
  std::size_t old = 0;
  for (Domain& domain : built.program.columns) {
    if (!domain.integer) continue;
    while (!rough.program.columns[old].integer) ++old;
    const double value = std::round(solution.values[old++]);
    domain = {.lower = value, .upper = value};
  }
  Solution best = solver_->solve(built.program);
  built.penalties.avoid(built.program, best, *solver_);
  const double slight = std::max(request.absolute_gap, request.relative_gap * std::abs(solution.objective)) / 2;
  const bool differs = !(best.solved() && best.objective <= solution.objective + slight);
  if (differs) aggregation_->refine();
  Proposal proposal = best.solved() ? read(built, best) : Proposal{};
  proposal.bound = solution.bound;
  proposal.stopped = differs || solution.outcome == Outcome::stopped;
  return proposal;
}

Solution Master::tighten_and_solve(Built& built, Request request, std::optional<double> budget) {
  small_ = solver_->is_small(built.program);
  ExceptionBranches branches;
  if (!small_ && !built.program.is_lp()) {
    const auto tighten = [&] {
      return solver_->uses("implied_bounds") && add_implied_bounds(built.program, *solver_) &&
             count_use(*solver_, "implied_bounds");
    };
    // With them, diving in the relaxation finds good decisions unaided.
    if (tighten()) request.heuristics = false;
    if (!built.exceptions.empty() && count_use(*solver_, "inactive_cut_branching")) {
      branches = ExceptionBranches(built.program, built.exceptions, request.cutoff, *solver_);
      tighten();
    }
  }
  request.strong_branching =
      set_depends_on_decision(*form_) && (cuts.empty() || std::ranges::any_of(cuts, &CuttingSet::is_parametric));
  Solution best = solve_warm(built.program, request, budget);
  if (request.needs_point && request.cutoff == infinity) settle_for_any_point(built.program, best, *solver_);
  best = branches.complete(std::move(best), request, budget, *solver_);
  built.penalties.avoid(built.program, best, *solver_);
  return best;
}

Proposal Master::solve(const Request& request, std::optional<double> budget) {
  choose_first_scenario();
  const bool is_rough = budget.value_or(infinity) < infinity;
  Built built = with_recourse(with_scenarios(form_->box, margin_), is_rough ? aggregation_ : nullptr);
  Solution best = tighten_and_solve(built, request, budget);
  // A stand-in has no capacity, so it may be sold without end.
  if (best.outcome == Outcome::unbounded && !built.stand_ins.empty()) {
    aggregation_->refine();
    built = with_recourse(with_scenarios(form_->box, margin_));
    best = tighten_and_solve(built, request, budget);
  }
  if (!built.stand_ins.empty() && std::isfinite(best.objective) &&
      aggregation_->refine_used(built.stand_ins, best.values))
    return without_stand_ins(built, best, request);
  if (best.outcome != Outcome::unbounded) return read(built, best);

  // An unbounded master bounds nothing, but a box on x still gives a decision to learn from.
  const std::vector<int> loose = unbounded(*form_, form_->x);
  for (int widenings = 0; !loose.empty() && widenings < 8; ++widenings) {
    Box box = form_->box;
    for (const int column : loose)
      box[column] = within(box[column], radius_ * std::pow(tuning::master::box_growth, widenings));
    const Built inside = with_recourse(with_scenarios(box, margin_));
    Proposal proposal = read(inside, solver_->solve(inside.program));
    if (!proposal.found()) continue;
    proposal.bound = -infinity;
    proposal.boxed = std::ranges::max(loose, {}, [&](int column) { return std::abs(proposal.point[column]); });
    return proposal;
  }
  UnboundedRecourse::throw_if_possible(*form_);
  throw SolverError("the MIP solver calls a bounded master problem unbounded");
}

Box Master::box_at(const Point& point) const {
  Box box = form_->box;
  for (const int column : form_->integers(form_->x)) box[column].lower = box[column].upper = point[column];
  return box;
}

Proposal Master::solve_near(const Point& point) {
  Built built = with_scenarios(box_at(point), margin_);
  Program at_point = built.program;
  for (const int column : form_->continuous(form_->x)) at_point.require(built.binding[column] == point[column]);
  at_point.minimize(built.off);
  const Solution bases = solver_->solve(at_point);
  built = with_recourse(std::move(built));
  for (std::size_t column = 0; column < bases.values.size(); ++column) {
    const double value = std::round(bases.values[column]);
    if (at_point.columns[column].integer) built.program.columns[column] = {.lower = value, .upper = value};
  }
  Solution best = solve_warm(built.program, {}, {});
  built.penalties.avoid(built.program, best, *solver_);
  return read(built, best);
}

Proposal Master::step_back(const Proposal& proposal, double budget) {
  if (!proposal.near_margin || form_->continuous(form_->x).empty()) return proposal;
  for (const double margin : {widest_margin, widest_margin / 10}) {
    if (margin <= margin_) break;
    const Built built = with_recourse(with_scenarios(box_at(proposal.point), margin));
    Proposal safer = read(built, solver_->solve(built.program, {.absolute_gap = budget / 2}));
    if (safer.estimate > proposal.estimate + budget) continue;
    safer.bound = proposal.bound;
    return safer;
  }
  return proposal;
}

MasterState Master::master_state() const {
  MasterState master_state{.witness = witness_, .margin = margin_, .radius = radius_};
  for (const CuttingSet& cut : cuts) master_state.cuts.push_back(cut.cut());
  return master_state;
}

void Master::recall(const MasterState& master_state) {
  witness_ = master_state.witness;
  margin_ = master_state.margin;
  radius_ = master_state.radius;
  for (const Cut& cut : master_state.cuts) add(cut);
  pin_cuts();
}

bool Master::widen_margin() {
  if (!std::ranges::any_of(cuts, [](const CuttingSet& cut) { return cut.rests_on(widest_margin); })) return false;
  if (2 * margin_ > widest_margin) return false;
  margin_ *= 10;
  return true;
}

bool Master::widen_box() {
  radius_ *= tuning::master::box_growth;
  return radius_ < tuning::master::widest_box;
}

bool Master::rests_on_margin() const {
  return std::ranges::any_of(cuts, [&](const CuttingSet& cut) { return cut.rests_on(margin_); });
}

}  // namespace seawall
