#include "methods/textbook/master_problem.hpp"

#include "methods/textbook/kkt.hpp"

namespace seawall::textbook {

MasterProblem::MasterProblem(const Form& form, double big_m) : form_(&form), big_m_(big_m), binding_(form.box.size()) {
  add_variables(program_, form, form.x, binding_);
  add_rows(program_, form.first_stage, binding_);
  program_.minimize(compose(form.first_stage_cost(), binding_) + program_.add_variable(free_domain));
}

Program MasterProblem::relaxation() const {
  MasterProblem relaxed = *this;
  add_variables(relaxed.program_, *form_, form_->u, relaxed.binding_);
  add_rows(relaxed.program_, form_->set, relaxed.binding_);
  add_recourse(relaxed.program_, relaxed.binding_, 0);
  return relaxed.program_;
}

Point MasterProblem::decision(const Solution& solution) const {
  Point point = values_of(binding_, solution.values);
  for (const int column : form_->integers(form_->x)) point[column] = std::round(point[column]);
  return point;
}

void MasterProblem::require_a_scenario() {
  Binding member = binding_;
  add_variables(program_, *form_, form_->u, member);
  add_rows(program_, form_->set, member);
}

void MasterProblem::add_cutting_set(const Cut& cut) {
  Binding binding = binding_;
  for (const int column : form_->u) binding[column] = cut.point[column];
  const Linear off = cut.goal.empty() ? 0 : add_ou(cut, binding);
  add_recourse(program_, binding, big_m_ * off);
}

// Returns the paper's theta, which may be 1 only where the scenario lies outside U(x).
Linear MasterProblem::add_ou(const Cut& cut, Binding& binding) {
  std::vector<Linear> variables;
  for (const int column : form_->continuous(form_->u)) {
    variables.push_back(binding[column] = program_.add_variable(form_->box[column]));
  }
  std::vector<Bilinear> rows;
  Linear outside;
  for (const Row& row : inequalities(form_->set)) {
    rows.push_back(compose(row.body, binding));
    if (form_->integers(form_->u).empty()) continue;
    variables.push_back(program_.add_variable(Domain{}));
    rows.back().linear += variables.back();
    outside += variables.back();
  }
  const std::vector<Bilinear>& pieces = cut.goal.front().pieces;
  Bilinear goal = compose(pieces.front(), binding);
  if (pieces.size() > 1) {
    variables.push_back(program_.add_variable(free_domain));
    goal = variables.back();
    // Pieces of a penalised recourse are themselves of the order of M, and so would be their slacks.
    double largest = 1;
    for (const Bilinear& piece : pieces) {
      for (const Term& term : piece.linear.terms) largest = std::max(largest, std::abs(term.coefficient));
    }
    for (const Bilinear& piece : pieces) rows.push_back(((1 / largest) * compose(piece, binding)).add(goal, -1));
  }
  add_kkt(program_, variables, Bilinear(big_m_ * outside).add(goal, -1), rows, big_m_);
  if (outside.terms.empty()) return 0;
  const Linear theta = program_.add_variable(binary);
  program_.require(theta <= big_m_ * outside);
  return theta;
}

// The relief is on the row of eta too, or a scenario outside U(x) would still be charged.
void MasterProblem::add_recourse(Program& program, Binding binding, const Linear& relief) const {
  add_variables(program, *form_, form_->y, binding);
  for (const Row& row : inequalities(form_->recourse))
    program.require(embed_or_relax(program, row.body, binding) + relief >= 0);
  program.require(program.objective >= embed_or_relax(program, form_->cost, binding) - relief);
}

}  // namespace seawall::textbook
