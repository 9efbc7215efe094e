// Random groups of integer decisions that bear on each other, such as the commitments of a few hours.
#pragma once

#include <random>

#include "form/form.hpp"

namespace seawall {

class Neighbourhoods {
 public:
  explicit Neighbourhoods(const Form& form);

  /// So many integer x: those that short rows tie most closely to a random one, or to a few.
  std::vector<int> draw(std::size_t size);

 private:
  const Form* form_;
  std::vector<int> integers_;
  /// The nodes are the form's columns, and then its rows.
  std::vector<std::vector<int>> edges_;
  std::mt19937 random_{1};  // NOLINT(bugprone-random-generator-seed): a solve must be repeatable
};

}  // namespace seawall
