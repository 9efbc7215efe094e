#include "master/master.hpp"

#include "form/relaxation.hpp"
#include "mip/implied_bounds.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

constexpr double widest_margin = 100 * tolerance::margin;

}  // namespace

Master::Built Master::with_scenarios(const Box& box, double margin) const {
  Built built{.binding = Binding(box.size())};
  for (const int column : form_->x) built.binding[column] = built.program.add_variable(box[column]);
  add_rows(built.program, form_->first_stage, built.binding);
  if (witness_ || cuts.empty()) {
    Binding member = built.binding;
    add_variables(built.program, *form_, form_->u, member);
    add_rows(built.program, form_->set, member);
    if (cuts.empty()) built.copies.push_back({.binding = member, .cost = {}});
  }
  for (const CuttingSet& cut : cuts) {
    built.copies.push_back({.binding = built.binding, .cost = {}});
    const auto [off, exceptions] = cut.add_scenario(built.program, built.copies.back().binding, margin);
    built.exceptions.insert(built.exceptions.end(), exceptions.begin(), exceptions.end());
    built.off += off;
    if (cut.rests_on(widest_margin)) built.off_by_margin += off;
  }
  return built;
}

Master::Built Master::with_recourse(Built built) const {
  Program& program = built.program;
  const Linear first_stage_cost = form_->first_stage_cost();
  const Bilinear later_cost = Bilinear(form_->cost).add(first_stage_cost, -1);
  for (auto& [binding, cost] : built.copies) {
    add_variables(program, *form_, form_->y, binding);
    for (const Row& row : form_->recourse) {
      program.require({.body = embed_or_relax(program, row.body, binding), .equation = row.equation});
    }
    cost = embed_or_relax(program, later_cost, binding);
  }
  Linear eta = built.copies.front().cost;
  if (built.copies.size() > 1) {
    eta = program.add_variable(free_domain);
    for (const Copy& copy : built.copies) program.require(eta >= copy.cost);
  }
  program.minimize(compose(first_stage_cost, built.binding) + eta);
  return built;
}

Proposal Master::read(const Built& built, const Solution& solution) const {
  if (!solution.solved()) return {.bound = solution.bound};
  const auto cost = [&](const Copy& copy) { return copy.cost.at(solution.values); };
  Point point = values_of(std::ranges::max_element(built.copies, {}, cost)->binding, solution.values);
  for (const auto* columns : {&form_->x, &form_->y}) {
    for (const int column : *columns) {
      const Domain& domain = form_->box[column];
      point[column] =
          std::clamp(domain.integer ? std::round(point[column]) : point[column], domain.lower, domain.upper);
    }
  }
  return {.point = std::move(point),
          .estimate = solution.objective,
          .bound = solution.bound,
          .near_margin = built.off_by_margin.at(solution.values) > 0.5};
}

// While one of its rows may bind, the relaxation lets a cut's scenario be almost anything, and the MIP solver is slow
// to find the one binary that matters. Often an LP shows that only a decision beyond the cutoff can make the row bind.
void Master::rule_out_exceptions(Built& built, double cutoff) {
  if (built.exceptions.empty() || cutoff == infinity) return;
  constexpr int most_failures = 3;
  Program relaxed = built.program;
  relaxed.relax();
  // From an optimal basis the dual simplex can stop at the cutoff. Proving infeasibility may take it minutes.
  const Basis basis = solver_->solve(relaxed).basis;
  int failures = 0;
  for (const Linear& binds : built.exceptions) {
    if (binds.terms.empty() || failures == most_failures) continue;
    const int column = binds.terms.front().column;
    relaxed.columns[column].lower = 1;
    const Solution probe = solver_->solve(relaxed, {.cutoff = cutoff, .decisive = true, .basis = &basis});
    relaxed.columns[column].lower = 0;
    if (probe.bound >= cutoff) {
      built.program.columns[column].upper = relaxed.columns[column].upper = 0;
      built.ruled_out_from = std::min(built.ruled_out_from, probe.bound);
    } else {
      ++failures;
    }
  }
}

Proposal Master::solve(Request request) {
  Built built = with_recourse(with_scenarios(form_->box, margin_));
  if (!solver_->is_small(built.program)) {
    // With them, diving in the relaxation finds good decisions unaided.
    if (add_implied_bounds(built.program, *solver_)) request.heuristics = false;
    rule_out_exceptions(built, request.cutoff);
    if (!built.exceptions.empty()) add_implied_bounds(built.program, *solver_);
  }
  Solution best = solver_->solve(built.program, request);
  best.bound = std::min(best.bound, built.ruled_out_from);
  if (best.outcome != Outcome::unbounded) return read(built, best);

  // An unbounded master bounds nothing, but a box on x still gives a decision to learn from.
  const std::vector<int> loose = unbounded(*form_, form_->x);
  for (int widenings = 0; !loose.empty() && widenings < 8; ++widenings) {
    Box box = form_->box;
    for (const int column : loose) box[column] = within(box[column], radius_ * std::pow(16, widenings));
    const Built inside = with_recourse(with_scenarios(box, margin_));
    Proposal proposal = read(inside, Solver::aside([&] { return solver_->solve(inside.program); }));
    if (!proposal.found()) continue;
    proposal.bound = -infinity;
    proposal.boxed = std::ranges::max(loose, {}, [&](int column) { return std::abs(proposal.point[column]); });
    return proposal;
  }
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
  return read(built, solver_->solve(built.program));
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

Lessons Master::lessons() const {
  Lessons lessons{.witness = witness_, .margin = margin_, .radius = radius_};
  for (const CuttingSet& cut : cuts) lessons.cuts.push_back(cut.cut());
  return lessons;
}

void Master::recall(const Lessons& lessons) {
  witness_ = lessons.witness;
  margin_ = lessons.margin;
  radius_ = lessons.radius;
  for (const Cut& cut : lessons.cuts) add(cut);
}

bool Master::widen_margin() {
  if (!std::ranges::any_of(cuts, [](const CuttingSet& cut) { return cut.rests_on(widest_margin); })) return false;
  if (2 * margin_ > widest_margin) return false;
  margin_ *= 10;
  return true;
}

bool Master::widen_box() {
  radius_ *= 16;
  return radius_ < 1e6;
}

bool Master::is_small() const { return solver_->is_small(with_recourse(with_scenarios(form_->box, margin_)).program); }

bool Master::rests_on_margin() const {
  return std::ranges::any_of(cuts, [&](const CuttingSet& cut) { return cut.rests_on(margin_); });
}

}  // namespace seawall
