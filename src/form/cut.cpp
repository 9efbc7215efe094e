#include "form/cut.hpp"

namespace seawall {

Form form_for_cuts(Form form) {
  if (form.unimodular_set) relax_integers(form, form.u);
  return form;
}

MasterState MasterState::rescaled(const Point& offsets, const std::vector<double>& factors) const {
  Binding old_in_new = identity(factors.size());
  for (std::size_t column = 0; column < factors.size(); ++column) {
    old_in_new[column] = (1 / factors[column]) * (Linear::of(static_cast<int>(column)) - offsets[column]);
  }
  MasterState master_state = *this;
  for (Cut& cut : master_state.cuts) {
    cut.point.resize(factors.size());
    for (std::size_t column = 0; column < factors.size(); ++column) {
      cut.point[column] = offsets[column] + factors[column] * cut.point[column];
    }
    for (Minimum& minimum : cut.goal) {
      for (Bilinear& piece : minimum.pieces) piece = compose(piece, old_in_new);
    }
  }
  for (Node& node : master_state.nodes) {
    node.scenario.clear();
    for (auto& [column, values] : node.branches) {
      values = {.lower = offsets[column] + factors[column] * values.lower,
                .upper = offsets[column] + factors[column] * values.upper};
    }
  }
  return master_state;
}

GoalProgram::GoalProgram(const Form& form, const Cut& cut) : binding(constants(cut.point)) {
  add_variables(program, form, form.continuous(form.u), binding);
  // The scenario may miss a row by the tolerance, and must stay a solution.
  std::vector<Row> rows = inequalities(form.set);
  for (Row& row : rows) row.body.linear.constant -= std::min(0.0, row.body.at(cut.point));
  set_rows = add_rows(program, rows, binding);
  Linear total;
  for (const Minimum& minimum : cut.goal) {
    minima.push_back(program.add_variable(minimum.allowed));
    for (const Bilinear& piece : minimum.pieces) program.require(minima.back() <= embed(program, piece, binding));
    total += minimum.weight * minima.back();
  }
  program.maximize(total);
}

}  // namespace seawall
