// Which u each y follows in a sparse affine policy, and the ways in which that grows.
#pragma once

#include "provers/affine_policy.hpp"

namespace seawall {

class SparsePattern {
 public:
  /// The y of a row with no more than this many are near each other.
  static constexpr double short_row = 12;

  /// An integer y follows nothing.
  explicit SparsePattern(const Form& form);

  void add(int column, int cause);
  /// In each row with at most so many y, each y follows every u that the row sees.
  void widen(double longest);
  /// Where only inequalities such as ramps link small parts of the recourse, each y follows the u of its own part.
  void add_periods();
  /// Adds the pairs with the best reduced costs.
  void add_priced(const SolvedPolicy& solved);

  [[nodiscard]] const Pattern& pattern() const { return pattern_; }
  [[nodiscard]] std::size_t pairs() const { return pairs_; }

 private:
  [[nodiscard]] std::vector<int> responses_in(const Row& row) const;

  const Form* form_;
  std::vector<std::vector<int>> rows_of_;
  std::vector<bool> is_static_;
  Pattern pattern_;
  std::size_t pairs_ = 0;
};

}  // namespace seawall
