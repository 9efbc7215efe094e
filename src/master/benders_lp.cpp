#include "master/benders_lp.hpp"

#include <utility>

#include "mip/implied_bounds.hpp"
#include "tuning/constants.hpp"

namespace seawall {

BendersLp::BendersLp(const Form& form, const Point& scenario, Solver& solver)
    : form_(&form),
      solver_(&solver),
      master_(form, {&form.x}, {&form.first_stage}),
      cost_(master_.program.add_variable(free_domain)) {
  Program& program = master_.program;
  Bilinear later = Bilinear(form.cost).add(form.first_stage_cost(), -1);
  later.compact();
  const double least = range(later, form.box).lower;
  if (least > -infinity) program.require(cost_ >= compose(form.first_stage_cost(), master_.binding) + least);
  program.minimize(cost_);
  if (!scenario.empty()) {
    Binding copy = master_.binding;
    for (const int column : form.u) copy[column] = scenario[column];
    add_variables(program, form, form.y, copy);
    add_rows(program, form.recourse, copy);
    program.require(cost_ >= embed(program, form.cost, copy));
    if (solver.uses("implied_bounds")) add_implied_bounds(program, solver);
  }
  program.relax();
  box_ = program.columns;
}

std::optional<BendersLp::Optimum> BendersLp::solve(const std::vector<Branch>& branches, double floor) {
  Program& program = master_.program;
  program.columns = box_;
  for (const auto& [column, values] : branches)
    program.columns[master_.binding[column].terms.front().column] = {.lower = values.lower, .upper = values.upper};
  Solution best;
  do {
    best = solver_->solve(program, {.decisive = true, .basis = &basis_});
    if (best.solved()) basis_ = std::move(best.basis);
  } while (best.solved() && bring_back_cuts(best.values));
  const bool is_bounded = best.outcome != Outcome::unbounded;
  if (best.solved()) set_aside_slack_cuts(best.values);
  if (!is_bounded) {
    Program floored = program;
    floored.require(cost_ >= floor);
    best = solver_->optimum(floored);
  }
  if (!best.solved()) return std::nullopt;
  Point point = values_of(master_.binding, best.values);
  for (const int column : form_->x) {
    for (const Term& term : master_.binding[column].terms)
      point[column] = std::clamp(point[column], program.columns[term.column].lower, program.columns[term.column].upper);
  }
  return Optimum{.point = std::move(point), .cost = best.bound, .is_bounded = is_bounded};
}

void BendersLp::add_cut(const Scenario& scenario) {
  solver_->charge(1e-7 * static_cast<double>(form_->size()));
  Binding binding = master_.binding;
  for (const int column : form_->u) binding[column] = scenario.point[column];
  const Linear piece = compose(scenario.piece, binding).linear;
  add_row(scenario.defeats() ? piece <= 0 : cost_ >= piece + compose(form_->first_stage_cost(), binding));
}

void BendersLp::add_row(Relation cut) {
  master_.program.require(std::move(cut));
  ages_.push_back(0);
}

// The latest that the point misses.
bool BendersLp::bring_back_cuts(const Point& values) {
  solver_->charge(1e-9 * static_cast<double>(set_aside_.size() * form_->x.size()));
  const double slack = tolerance::margin * std::max(1.0, std::abs(cost_.at(values)));
  int count = 0;
  for (auto cut = set_aside_.begin(); cut != set_aside_.end() && count < tuning::benders::most_cuts;) {
    if (cut->violation(values) <= slack) {
      ++cut;
      continue;
    }
    add_row(std::move(*cut));
    cut = set_aside_.erase(cut);
    ++count;
  }
  return count > 0;
}

void BendersLp::set_aside_slack_cuts(const Point& values) {
  std::vector<Relation>& rows = master_.program.rows;
  const std::size_t first = rows.size() - ages_.size();
  std::size_t kept = first;
  for (std::size_t k = first; k < rows.size(); ++k) {
    const int age = rows[k].body.at(values) > tolerance::margin ? ages_[k - first] + 1 : 0;
    if (age > tuning::benders::oldest_cut) {
      set_aside_.push_front(std::move(rows[k]));
      continue;
    }
    std::swap(rows[kept], rows[k]);
    if (k < basis_.rows.size()) basis_.rows[kept] = basis_.rows[k];
    ages_[kept++ - first] = age;
  }
  rows.resize(kept);
  ages_.resize(kept - first);
  basis_.rows.resize(std::min(kept, basis_.rows.size()));
  set_aside_.resize(std::min(set_aside_.size(), tuning::benders::most_set_aside));
}

}  // namespace seawall
