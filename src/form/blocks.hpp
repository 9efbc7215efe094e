// The parts that the recourse falls into once x is known, often one for each period.
#pragma once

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

/// Parts that share no row. All y that no u reaches are one part, and where there are many, some are joined.
std::vector<Block> independent_blocks(const Form& form);
/// One part that holds everything.
Block whole_block(const Form& form);

/// The form of one part, for a form with x fixed. Its cost leaves out the constant.
Form form_of(const Form& at_x, const Block& block);

}  // namespace seawall
