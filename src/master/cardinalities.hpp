// The first-stage rows that let at most so many binaries be 1, such as the p of a p-median. No x counts in two.
#pragma once

#include <cstdint>

#include "form/form.hpp"

namespace seawall {

/// For each x of the form: 0, 1, or open.
using Fixings = std::vector<std::int8_t>;
inline constexpr std::int8_t open_x = -1;

class Cardinalities {
 public:
  explicit Cardinalities(const Form& form);

  /// The x that are in no such row make a last group, with room for all.
  [[nodiscard]] int group_of(std::size_t k) const { return groups_[k]; }
  /// For each group, how many more may be 1. Where none may, its open x become 0.
  std::vector<int> propagate(Fixings& fixings) const;
  /// Whether each first-stage row, taken alone, can still hold.
  [[nodiscard]] bool may_hold(const Fixings& fixings) const;
  /// At most this many decisions have these fixings.
  [[nodiscard]] double completions(const Fixings& fixings, const std::vector<int>& rooms) const;

 private:
  /// In the places of the x.
  std::vector<Linear> sides_;
  std::vector<int> groups_;
  std::vector<int> limits_;
};

}  // namespace seawall
