#include "mip/maximizer.hpp"

#include <map>

#include "mip/gadgets.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

Least add_least(Program& program, const Minimum& minimum) {
  std::vector<Linear> pieces;
  Interval reach{.lower = infinity, .upper = minimum.allowed.upper};
  for (const Bilinear& piece : minimum.pieces) {
    pieces.push_back(linearize(program, piece));
    const Interval own = range(piece, program.columns);
    reach = {.lower = std::min(reach.lower, own.lower), .upper = std::min(reach.upper, own.upper)};
  }
  reach.lower = std::max(reach.lower, minimum.allowed.lower);
  reach.upper = std::max(reach.upper, reach.lower);

  Least least{.value = program.add_variable(reach), .shares = {}};
  Linear total;
  for (const Linear& piece : pieces) {
    const Linear share = program.add_variable(Domain{.lower = pieces.size() == 1 ? 1.0 : 0.0, .upper = 1});
    program.require(least.value <= piece);
    least.in_use.push_back(add_complementarity(program, share, piece - least.value));
    least.shares.push_back(share);
    total += share;
  }
  program.require(total == 1);
  return least;
}

// The conditions imply that the maximum reaches the value of its dual. Their relaxation does not, and spatial branching
// would have to refine it for every choice of the binaries. It needs constant limits, and bounded parameters.
void add_strong_duality(Program& program, const std::vector<Between>& variables, const std::vector<Minimum>& objective,
                        const std::vector<Least>& minima, const std::map<int, Bilinear>& gradient) {
  const auto is_variable = [&](int column) { return gradient.contains(column); };
  const auto is_unbounded = [&](int column) { return !range(program.columns[column]).finite(); };
  Bilinear excess;
  for (std::size_t number = 0; number < minima.size(); ++number) {
    const auto& [weight, pieces, allowed] = objective[number];
    excess.add(minima[number].value, weight);
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      Linear rest = pieces[k].linear;
      std::erase_if(rest.terms, [&](const Term& term) { return is_variable(term.column); });
      const Linear& share = minima[number].shares[k];
      const auto is_of_parameters = [&](const Product& term) {
        return !is_variable(term.left) && !is_variable(term.right);
      };
      if (std::ranges::any_of(pieces[k].products, is_of_parameters)) return;
      if (!share.terms.empty() && Bilinear(rest).holds(is_unbounded)) return;
      excess.add(share * rest, -weight);
    }
  }
  const auto moves = [](const Between& one) { return !one.lower.terms.empty() || !one.upper.terms.empty(); };
  if (std::ranges::any_of(variables, moves)) return;
  for (const auto& [column, lower, upper] : variables) {
    const Linear slope = linearize(program, gradient.at(column));
    const Linear gain = program.add_variable(free_domain);
    program.require(gain >= lower.constant * slope);
    program.require(gain >= upper.constant * slope);
    excess.add(gain, -1);
  }
  excess.compact();
  program.require(linearize(program, excess) >= -tolerance::feasibility);
}

}  // namespace

Minimum penalty(double weight, std::vector<Bilinear> rows) {
  rows.emplace_back();
  return {.weight = weight, .pieces = std::move(rows)};
}

std::vector<Least> add_maximizer(Program& program, const std::vector<Between>& variables,
                                 const std::vector<Minimum>& objective) {
  std::map<int, Bilinear> gradient;
  for (const Between& variable : variables) gradient.try_emplace(variable.column);

  std::vector<Least> minima;
  for (const Minimum& minimum : objective) {
    // A lone piece needs no value to be compared with, so its parameters need no bounds.
    const bool alone = minimum.pieces.size() == 1 && std::isinf(minimum.allowed.lower);
    const Least least =
        alone ? Least{.value = linearize(program, minimum.pieces.front()), .shares = {1}} : add_least(program, minimum);
    for (std::size_t k = 0; k < minimum.pieces.size(); ++k) {
      minimum.pieces[k].differentiate([&](int column, const Linear& slope) {
        if (gradient.contains(column)) gradient[column].add(least.shares[k] * slope, minimum.weight);
      });
    }
    minima.push_back(least);
  }

  for (const Between& variable : variables) {
    const Linear value = Linear::of(variable.column);
    const Interval bounds = program.range(value);
    if (program.range(variable.lower).upper > bounds.lower) program.require(value >= variable.lower);
    if (program.range(variable.upper).lower < bounds.upper) program.require(value <= variable.upper);
    gradient[variable.column].compact();
    const Linear slope = linearize(program, gradient[variable.column]);
    add_complementarity(program, slope, variable.upper - value);
    add_complementarity(program, -slope, value - variable.lower);
  }
  if (!program.nonconvex.empty()) add_strong_duality(program, variables, objective, minima, gradient);
  return minima;
}

}  // namespace seawall
