#include "master/master.hpp"

#include "form/relaxation.hpp"
#include "mip/gadgets.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

constexpr double widest_margin = 100 * tolerance::margin;

// While u is a variable and x may be unbounded or continuous, a product of the two can only be relaxed.
Linear embed_or_relax(Program& program, const Bilinear& body, const Binding& binding) {
  Bilinear exact = compose(body, binding);
  Bilinear relaxed;
  std::erase_if(exact.products, [&](const Product& term) {
    const Domain& left = program.columns[term.left];
    const Domain& right = program.columns[term.right];
    if ((left.integer || right.integer) && range(left).finite() && range(right).finite()) return false;
    relaxed.products.push_back(term);
    return true;
  });
  return linearize(program, exact) + envelop(program, relaxed);
}

}  // namespace

Master::Built Master::build(const Box& box, double margin) const {
  const Form& form = *form_;
  Built built{.program = {}, .binding = Binding(form.box.size()), .off_by_margin = {}};
  Program& program = built.program;
  Binding& binding = built.binding;
  for (const int column : form.x) binding[column] = program.add_variable(box[column]);
  add_rows(program, form.first_stage, binding);

  const Linear first_stage_cost = form.first_stage_cost();
  const Bilinear later_cost = Bilinear(form.cost).add(first_stage_cost, -1);
  std::vector<Linear> costs;
  const auto add_recourse = [&] {
    add_variables(program, form, form.y, binding);
    for (const Row& row : form.recourse) {
      program.require({.body = embed_or_relax(program, row.body, binding), .equation = row.equation});
    }
    costs.push_back(embed_or_relax(program, later_cost, binding));
  };

  if (witness_ || cuts.empty()) {
    add_variables(program, form, form.u, binding);
    add_rows(program, form.set, binding);
  }
  if (cuts.empty()) add_recourse();
  for (const CuttingSet& cut : cuts) {
    const Linear off = cut.add_scenario(program, binding, margin);
    if (cut.rests_on(widest_margin)) built.off_by_margin += off;
    add_recourse();
  }

  Linear eta = costs.front();
  if (costs.size() > 1) {
    eta = program.add_variable(free_domain);
    for (const Linear& cost : costs) program.require(eta >= cost);
  }
  program.minimize(compose(first_stage_cost, binding) + eta);
  return built;
}

Proposal Master::solve(Box box, double margin, const Request& request) {
  Built built = build(box, margin);
  Solution best = solver_->solve(built.program, request);
  Proposal proposal{.bound = best.bound};
  // An unbounded master bounds nothing, but a box on x still gives a decision to learn from.
  for (double radius = radius_; best.outcome == Outcome::unbounded; radius *= 16) {
    Box boxed = box;
    const std::vector<int> loose = unbounded(*form_, form_->x);
    if (loose.empty() || radius > 1e12) throw SolverError("the MIP solver calls a bounded master problem unbounded");
    for (const int column : loose) boxed[column] = within(box[column], radius);
    built = build(boxed, margin);
    const Solution inside = solver_->solve(built.program);
    if (!inside.solved()) continue;
    best = inside;
    proposal.bound = -infinity;
    proposal.boxed =
        std::ranges::max(loose, {}, [&](int column) { return std::abs(built.binding[column].at(best.values)); });
  }
  if (!best.solved()) return proposal;
  proposal.point = values_of(built.binding, best.values);
  for (const int column : form_->x) {
    const double value = box[column].integer ? std::round(proposal.point[column]) : proposal.point[column];
    proposal.point[column] = std::min(std::max(value, box[column].lower), box[column].upper);
  }
  proposal.estimate = best.objective;
  proposal.near_margin = built.off_by_margin.at(best.values) > 0.5;
  return proposal;
}

Box Master::box_at(const Point& point) const {
  Box box = form_->box;
  for (const int column : form_->integers(form_->x)) box[column].lower = box[column].upper = point[column];
  return box;
}

Proposal Master::solve(const Request& request) { return solve(form_->box, margin_, request); }

Proposal Master::solve_at(const Point& point, const Request& request) { return solve(box_at(point), margin_, request); }

Proposal Master::step_back(const Proposal& proposal, double budget) {
  if (!proposal.near_margin || form_->continuous(form_->x).empty()) return proposal;
  for (const double margin : {widest_margin, widest_margin / 10}) {
    if (margin <= margin_) break;
    Proposal safer = solve(box_at(proposal.point), margin, {.absolute_gap = budget / 2});
    if (safer.estimate > proposal.estimate + budget) continue;
    safer.bound = proposal.bound;
    return safer;
  }
  return proposal;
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

bool Master::is_small() const { return solver_->is_small(build(form_->box, margin_).program); }

bool Master::rests_on_margin() const {
  return std::ranges::any_of(cuts, [&](const CuttingSet& cut) { return cut.rests_on(margin_); });
}

}  // namespace seawall
