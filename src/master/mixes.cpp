#include "master/mixes.hpp"

#include <set>
#include <utility>

#include "mip/tolerances.hpp"

namespace seawall {
namespace {

// The same for two copies only if they face the same scenario in the block.
Point key_of(const Block& block, const Binding& copy) {
  Point key;
  for (const int column : block.u) {
    const Linear& value = copy[column];
    key.insert(key.end(), {value.constant, static_cast<double>(value.terms.size())});
    for (const Term& term : value.terms) key.insert(key.end(), {static_cast<double>(term.column), term.coefficient});
  }
  return key;
}

}  // namespace

std::optional<Mixes> Mixes::of(const Decomposition& parts, const std::vector<Binding>& copies, Program& program) {
  Mixes mixes;
  mixes.parts_ = &parts;
  mixes.has_one_copy_ = copies.size() == 1;
  std::vector<Point> uses(parts.blocks.size());
  for (std::size_t block = 0; block < uses.size(); ++block) {
    std::map<std::size_t, Piece>& pieces = mixes.pieces_.emplace_back();
    std::set<Point> seen;
    for (std::size_t copy = 0; copy < copies.size(); ++copy) {
      if (!seen.insert(key_of(parts.blocks[block], copies[copy])).second) continue;
      const double use = program.range(compose(parts.uses[block], copies[copy])).upper;
      pieces.emplace(copy, Piece{.option = place_among(uses[block], use)});
    }
  }
  // Rounding must not leave a copy's own scenario out.
  for (const Binding& copy : copies) {
    double total = 0;
    for (const Linear& use : parts.uses) total += program.range(compose(use, copy)).upper;
    if (total > parts.budget + tolerance::solver / 2) return std::nullopt;
  }
  std::optional<Allocations> allocations = Allocations::of(uses, parts.budget);
  if (!allocations) return std::nullopt;
  mixes.allocations_ = std::move(*allocations);
  for (const Point& options : uses) {
    for (Linear& eta : mixes.etas_.emplace_back(options.size()))
      eta = mixes.has_one_copy_ ? 0 : program.add_variable(free_domain);
  }
  return mixes;
}

void Mixes::add_cost(std::size_t copy, std::size_t block, Linear cost, Program& program) {
  Piece& piece = pieces_[block].at(copy);
  piece.cost = std::move(cost);
  Linear& eta = etas_[block][piece.option];
  if (has_one_copy_) {
    eta = piece.cost;
  } else {
    program.require(eta >= piece.cost);
  }
}

std::vector<std::size_t> Mixes::worst_at(const Point& values) const {
  std::vector<Point> costs;
  std::vector<std::vector<std::size_t>> copies;
  for (std::size_t block = 0; block < pieces_.size(); ++block) {
    costs.emplace_back(etas_[block].size(), -infinity);
    copies.emplace_back(etas_[block].size());
    for (const auto& [copy, piece] : pieces_[block]) {
      const double cost = piece.cost.at(values);
      if (cost <= costs[block][piece.option]) continue;
      costs[block][piece.option] = cost;
      copies[block][piece.option] = copy;
    }
  }
  std::vector<std::size_t> worst = allocations_.costliest(costs);
  for (std::size_t block = 0; block < worst.size(); ++block) worst[block] = copies[block][worst[block]];
  return worst;
}

}  // namespace seawall
