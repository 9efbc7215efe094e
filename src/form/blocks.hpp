// The parts that the recourse falls into once x is known, often one for each period.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "form/form.hpp"

namespace seawall {

struct Block {
  std::vector<int> u{};
  std::vector<int> y{};
  /// The numbers of its rows in the form.
  std::vector<int> recourse{};
  std::vector<int> set{};
  /// The terms that hold its u or y.
  Bilinear cost{};
};

/// Parts that share no row. All y that no u reaches are one part.
std::vector<Block> independent_blocks(const Form& form);
/// Whether more than one of them holds a u.
bool has_several_uncertain(const std::vector<Block>& blocks);
/// Whether the parts far outnumber the x that link them, as the samples of an expectation do.
bool has_many_blocks(const Form& form);
/// One part that holds everything.
Block whole_block(const Form& form);

/// Blocks that nothing ties together, or only one budget, such as a limit on the deviations of all periods.
struct Decomposition {
  explicit Decomposition(std::vector<Block> independent) : blocks(std::move(independent)), uses(blocks.size()) {}
  /// Empty unless the longest row of the set is an inequality in u alone, without which there are more blocks.
  static std::optional<Decomposition> with_shared_budget(const Form& form);

  std::vector<Block> blocks;
  /// What each takes of the budget. Its least within the bounds of u is 0.
  std::vector<Linear> uses;
  double budget = 0;
  /// The budget's number in the set, or -1. No block lists it.
  int row = -1;
};

/// The parts of a form with x fixed, as forms of their own. Each numbers its columns afresh, with its u first, so that
/// together they are no larger than the whole.
class BlockForms {
 public:
  BlockForms(const Form& at_x, const std::vector<Block>& blocks);

  /// Its cost leaves out the constant.
  [[nodiscard]] Form form(std::size_t number) const;
  [[nodiscard]] Point part_of(const Point& whole, std::size_t number) const;
  /// For an expression that holds columns of one part alone.
  [[nodiscard]] Linear part_of(const Linear& own) const;
  [[nodiscard]] std::vector<Linear> parts_of(const Linear& whole) const;
  /// Copies the u of a part's point into a point of the whole.
  void put_scenario(const Point& part, std::size_t number, Point& whole) const;

 private:
  const Form* at_x_;
  const std::vector<Block>* blocks_;
  std::vector<std::vector<int>> columns_;
  /// For each column, its block or -1, and what stands for it there.
  std::vector<int> owners_;
  Binding places_;
};

}  // namespace seawall
