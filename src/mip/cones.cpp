#include "mip/cones.hpp"

#include "mip/lorentz.hpp"

namespace seawall {
namespace {

// A tangent that cuts off less may leave the solver's point where it is.
constexpr double least_depth = 2 * tolerance::solver;

double value_of(const Linear& expression, const Point& values, bool is_ray) {
  return expression.at(values) - (is_ray ? expression.constant : 0);
}

// A long expression would be repeated in each tangent.
Linear shortened(Program& program, Linear expression) {
  expression.compact();
  if (expression.terms.size() <= 1) return expression;
  Linear variable = program.add_variable(free_domain);
  program.require(variable == expression);
  return variable;
}

// For each entry, its ratio to the radius where the multipliers touch the cone.
Point ratios_at(const Point& duals) {
  const double mean =
      std::sqrt(lorentz::tail_product(duals, duals) / std::max(1.0, static_cast<double>(duals.size()) - 1));
  Point ratios(duals.begin() + 1, duals.end());
  for (double& ratio : ratios) ratio = mean > 0 ? -ratio / mean : 0;
  return ratios;
}

}  // namespace

double Cones::Cone::norm(const Point& values, bool is_ray) const {
  double sum = 0;
  for (const Linear& entry : entries) sum += std::pow(value_of(entry, values, is_ray), 2);
  return entries.empty() ? 0 : std::sqrt(sum / static_cast<double>(entries.size()));
}

void Cones::Cone::add_tangent(Program& program, std::size_t entry, double ratio) const {
  program.require(shares[entry] >= 2 * ratio * entries[entry] - ratio * ratio * radius);
}

void Cones::add(Program& program, const std::vector<Linear>& entries, const Linear& radius) {
  Cone& cone = cones_.emplace_back(Cone{.radius = shortened(program, radius)});
  const auto count = static_cast<double>(entries.size());
  Linear room = cone.radius;
  for (const Linear& entry : entries) {
    cone.entries.push_back(shortened(program, std::sqrt(count) * entry));
    cone.shares.push_back(program.add_variable(Domain{}));
    room.add(cone.shares.back(), -1 / count);
    // Without the steep tangents, each solution would load one more entry with everything.
    const Interval reach = program.range(cone.entries.back());
    for (int step = 0; std::pow(9, step) <= 2 * count; ++step) {
      if (reach.upper > 0) cone.add_tangent(program, cone.entries.size() - 1, std::pow(3, step));
      if (reach.lower < 0) cone.add_tangent(program, cone.entries.size() - 1, -std::pow(3, step));
    }
  }
  cone.total = program.require(room >= 0);
}

double Cones::error(const Point& values) const {
  double most = 0;
  for (const Cone& cone : cones_) {
    const double norm = cone.norm(values);
    if (const double excess = norm - cone.radius.at(values); excess > least_depth) most = std::max(most, excess / norm);
  }
  return most;
}

bool Cones::cut(Program& program, const Point& values) const { return cut(program, values, false); }

bool Cones::cut(Program& program, const Point& values, bool is_ray) const {
  const std::size_t rows = program.rows.size();
  for (const Cone& cone : cones_) {
    const double norm = cone.norm(values, is_ray);
    const double radius = value_of(cone.radius, values, is_ray);
    if (norm - radius <= least_depth / 2 || norm == 0) continue;
    // On average these tangents cut off twice the excess, so the shallow ones may wait.
    for (std::size_t k = 0; k < cone.entries.size(); ++k) {
      const double ratio = value_of(cone.entries[k], values, is_ray) / norm;
      const double depth = ratio * ratio * (2 * norm - radius) - cone.shares[k].at(values);
      if (depth > std::max(least_depth, (norm - radius) / 4)) cone.add_tangent(program, k, ratio);
    }
  }
  return program.rows.size() > rows;
}

bool Cones::cut_ray(Program& program, Solver& solver) const {
  const Solution ray = solver.optimum(program.rays());
  return ray.objective < 0 && cut(program, ray.values, true);
}

void Cones::narrow(Program& program, double share) const {
  for (const Cone& cone : cones_) {
    Linear& room = program.rows[cone.total].body;
    room.add(cone.radius, -share * (2 - share));
    room.compact();
  }
}

double Cones::price_of_narrowing(const Solution& solution) const {
  double price = 0;
  for (const Cone& cone : cones_) price += 2 * solution.duals[cone.total] * cone.radius.at(solution.values);
  return price;
}

Program Cones::without_shares(const Program& program) const {
  Program rest{.columns = program.columns,
               .rows = {},
               .objective = program.objective,
               .nonconvex = {},
               .products = {},
               .digits = {}};
  std::vector<bool> is_share(program.columns.size());
  for (const Cone& cone : cones_) {
    for (const Linear& share : cone.shares) {
      is_share[share.terms.front().column] = true;
      rest.columns[share.terms.front().column].upper = 0;
    }
  }
  for (const Relation& row : program.rows) {
    const bool goes =
        std::ranges::any_of(row.body.terms, [&](const Term& term) -> bool { return is_share[term.column]; });
    rest.rows.push_back(goes ? Relation{} : row);
  }
  rest.relax();
  return rest;
}

std::optional<NearOptimum> Cones::near_optimum(const Program& program, Solver& solver) const {
  std::vector<ConicRow> rows;
  for (const Cone& cone : cones_) {
    ConicRow& row = rows.emplace_back(1, cone.radius);
    for (const Linear& entry : cone.entries) row.push_back((1 / std::sqrt(cone.entries.size())) * entry);
  }
  return solve_by_barrier(without_shares(program), rows, solver);
}

Program Cones::flattened(const Program& program, const NearOptimum& near) const {
  Program flat = without_shares(program);
  for (std::size_t number = 0; const Cone& cone : cones_) {
    const Point ratios = ratios_at(near.duals[number++]);
    Linear room = cone.radius;
    for (std::size_t k = 0; k < ratios.size(); ++k)
      room.add(cone.entries[k], -ratios[k] / static_cast<double>(ratios.size()));
    flat.require(room >= 0);
  }
  return flat;
}

void Cones::cut(Program& program, const NearOptimum& near) const {
  constexpr double least_ratio = 1e-3;
  for (std::size_t number = 0; const Cone& cone : cones_) {
    const Point ratios = ratios_at(near.duals[number++]);
    for (std::size_t k = 0; k < ratios.size(); ++k) {
      if (std::abs(ratios[k]) > least_ratio) cone.add_tangent(program, k, ratios[k]);
    }
  }
}

Solution Cones::solve(Program& program, Solver& solver) const {
  if (std::optional<NearOptimum> near = !empty() && program.is_lp() ? near_optimum(program, solver) : std::nullopt) {
    Solution flat = solver.solve(flattened(program, *near));
    flat.objective = program.objective.at(near->values);
    if (flat.solved() && flat.objective - flat.bound <= least_depth * std::max(1.0, std::abs(flat.bound))) {
      flat.values = std::move(near->values);
      return flat;
    }
    cut(program, *near);
  }
  constexpr int most_rounds = 1000;
  Solution best;
  for (int round = 0; round < most_rounds; ++round) {
    const Basis basis = std::move(best.basis);
    best = solver.solve(program, {.decisive = true, .basis = &basis});
    const bool is_cut_off = best.outcome == Outcome::unbounded ? !empty() && cut_ray(program, solver)
                                                               : best.solved() && cut(program, best.values);
    if (!is_cut_off) return best;
  }
  throw SolverError("the MIP solver's points do not come near an ellipsoid");
}

}  // namespace seawall
