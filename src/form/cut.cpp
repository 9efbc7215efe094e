#include "form/cut.hpp"

namespace seawall {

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
