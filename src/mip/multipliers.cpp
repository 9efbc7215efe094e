#include "mip/multipliers.hpp"

#include <set>
#include <utility>

#include "mip/bases.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

// Rows that share variables, and those variables.
struct Block {
  std::vector<int> rows;
  std::set<int> columns;
};

std::vector<Block> blocks_of(const std::vector<Linear>& rows) {
  std::vector<Block> blocks;
  for (int number = 0; std::cmp_less(number, rows.size()); ++number) {
    Block merged{.rows = {number}, .columns = {}};
    for (const Term& term : rows[number].terms) merged.columns.insert(term.column);
    std::erase_if(blocks, [&](const Block& block) {
      if (std::ranges::none_of(block.columns, [&](int column) { return merged.columns.contains(column); }))
        return false;
      merged.rows.insert(merged.rows.end(), block.rows.begin(), block.rows.end());
      merged.columns.insert(block.columns.begin(), block.columns.end());
      return true;
    });
    blocks.push_back(std::move(merged));
  }
  return blocks;
}

// In a basis, the multipliers of the tight rows cancel the objective's slopes on as many variables.
bool bound_block(const std::vector<Linear>& rows, const Block& block, const std::vector<double>& slopes,
                 std::vector<double>& bounds) {
  const std::vector<int> columns(block.columns.begin(), block.columns.end());
  const int height = static_cast<int>(block.rows.size());
  const int width = static_cast<int>(columns.size());
  constexpr double most_bases = 20'000;
  if (count_subsets(width + height, height) > most_bases) return false;

  for (int size = 1; size <= std::min(height, width); ++size) {
    std::vector<int> tight = first_subset(size);
    do {
      std::vector<int> basic = first_subset(size);
      do {
        Matrix basis(size);
        for (int j = 0; j < size; ++j) {
          for (const int i : tight) basis[j].push_back(rows[block.rows[i]].coefficient(columns[basic[j]]));
        }
        const Matrix solved = inverse(basis);
        for (std::size_t i = 0; i < solved.size(); ++i) {
          double most = 0;
          for (int j = 0; j < size; ++j) most += std::abs(solved[i][j]) * slopes[columns[basic[j]]];
          double& bound = bounds[block.rows[tight[i]]];
          bound = std::max(bound, most);
        }
      } while (next_subset(basic, width));
    } while (next_subset(tight, height));
  }
  return true;
}

}  // namespace

std::optional<std::vector<double>> multiplier_bounds(const std::vector<Linear>& rows,
                                                     const std::vector<double>& slopes) {
  std::vector<double> bounds(rows.size());
  for (const Block& block : blocks_of(rows)) {
    if (!bound_block(rows, block, slopes, bounds)) return std::nullopt;
  }
  // A bound this large is true, but no use as a big-M.
  if (std::ranges::any_of(bounds, [](double bound) { return !(bound <= tolerance::huge); })) return std::nullopt;
  return bounds;
}

}  // namespace seawall
