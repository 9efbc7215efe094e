#include "form/cut.hpp"

namespace seawall {

bool are_same(const Cut& first, const Cut& second, const Form& form) {
  const auto is_near = [](double one, double other) {
    return std::abs(one - other) <= tolerance::rounding * std::max(1.0, std::abs(one));
  };
  const auto agrees = [&](int column) { return is_near(first.point[column], second.point[column]); };
  const auto is_same_piece = [&](const Bilinear& one, const Bilinear& other) {
    Bilinear difference = Bilinear(one).add(other, -1);
    difference.compact();
    const auto vanishes = [&](const auto& term) { return is_near(term.coefficient, 0); };
    return is_near(one.linear.constant, other.linear.constant) &&
           std::ranges::all_of(difference.linear.terms, vanishes) && std::ranges::all_of(difference.products, vanishes);
  };
  const auto is_same_minimum = [&](const Minimum& one, const Minimum& other) {
    return is_near(one.weight, other.weight) && std::ranges::equal(one.pieces, other.pieces, is_same_piece);
  };
  return std::ranges::all_of(form.u, agrees) && std::ranges::all_of(form.x, agrees) &&
         std::ranges::equal(first.goal, second.goal, is_same_minimum);
}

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
  const auto rescale = [&](Point& point) {
    point.resize(factors.size());
    for (std::size_t column = 0; column < factors.size(); ++column)
      point[column] = offsets[column] + factors[column] * point[column];
  };
  for (auto* points : {&master_state.pool, &master_state.columns}) std::ranges::for_each(*points, rescale);
  for (Cut& cut : master_state.cuts) {
    rescale(cut.point);
    for (Minimum& minimum : cut.goal) {
      for (Bilinear& piece : minimum.pieces) piece = compose(piece, old_in_new);
    }
  }
  for (Node& node : master_state.nodes) {
    if (!node.scenario.empty()) rescale(node.scenario);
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
