#include "mip/maximizer.hpp"

#include <map>

#include "mip/gadgets.hpp"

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
  return minima;
}

}  // namespace seawall
