#include "property/extensive_form.hpp"

#include <algorithm>

#include "mip/solver.hpp"

namespace tiny {
namespace {

using seawall::Binding;
using seawall::Linear;
using seawall::Program;

Linear sum_of(const std::vector<Term>& terms, const Binding& binding) {
  Linear sum;
  for (const Term& term : terms) sum.add(binding[term.first], term.coefficient);
  return sum;
}

// Each holds the u as constants. Some are no vertices, which does no harm.
std::vector<Binding> vertices(const Listable& listable) {
  const Model& model = listable.model;
  std::vector<Binding> points{Binding(model.variables.size())};
  for (std::size_t k = 0; k < model.variables.size(); ++k) {
    for (Binding point : model.variables[k].kind == Kind::u ? points : std::vector<Binding>()) {
      for (const double value : {listable.fraction, 1.0}) {
        point[k] = value;
        const auto holds = [&](const Row& row) {
          return !row.in_set || sum_of(row.terms, point).constant <= row.upper;
        };
        if (value > 0 && std::ranges::all_of(model.rows, holds)) points.push_back(point);
      }
    }
  }
  return points;
}

void add_variables(Program& program, const Model& model, Kind kind, Binding& binding) {
  for (std::size_t k = 0; const Variable& variable : model.variables) {
    const seawall::Domain domain{.lower = variable.lower, .upper = variable.upper, .integer = variable.integer};
    if (variable.kind == kind) binding[k] = program.add_variable(domain);
    ++k;
  }
}

// Returns the cost of all stages.
Linear add_recourse(Program& program, const Listable& listable, Binding binding, const Binding& decision) {
  const Model& model = listable.model;
  for (const auto& [cause, guard] : listable.guards) binding[cause] = binding[cause].constant * (1 - decision[guard]);
  for (std::size_t k = 0; k < binding.size(); ++k)
    binding[k] = model.variables[k].kind == Kind::x ? decision[k] : binding[k];
  add_variables(program, model, Kind::y, binding);
  for (const Row& row : model.rows) {
    if (!row.in_set && row.lower > -unlimited) program.require(sum_of(row.terms, binding) >= row.lower);
    if (!row.in_set && row.upper < unlimited) program.require(sum_of(row.terms, binding) <= row.upper);
  }
  return sum_of(model.cost, binding) + model.constant;
}

}  // namespace

double worst_vertex(const Listable& listable, const std::vector<double>& point) {
  seawall::Solver solver;
  double worst = -unlimited;
  for (const Binding& vertex : vertices(listable)) {
    Program program;
    program.minimize(add_recourse(program, listable, vertex, seawall::constants(point)));
    worst = std::max(worst, solver.solve(program, {.decisive = true}).objective);
  }
  return worst;
}

double extensive_optimum(const Listable& listable) {
  Program program;
  Binding decision(listable.model.variables.size());
  add_variables(program, listable.model, Kind::x, decision);
  const Linear worst = program.add_variable(seawall::free_domain);
  for (const Binding& vertex : vertices(listable))
    program.require(worst >= add_recourse(program, listable, vertex, decision));
  program.minimize(worst);
  return seawall::Solver().solve(program, {.decisive = true}).objective;
}

}  // namespace tiny
