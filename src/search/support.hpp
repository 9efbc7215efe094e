// The support function of a fixed set's relaxation, for a great many directions. It is a sum over the parts of the set
// that share no row.
#pragma once

#include <list>

#include "form/form.hpp"
#include "mip/kept_lp.hpp"

namespace seawall {

class SetPart {
 public:
  static std::list<SetPart> all_of(const Form& form, Solver& solver);

  /// In shares of their ranges, counted from their lower bounds, and numbered by their places in `u`.
  SetPart(std::vector<int> columns, Program shares, Solver& solver);

  /// No member makes the sum of slopes times shares greater.
  double most(const std::vector<Term>& slopes);

  /// Of one direction. That of a single budget is too slight to count.
  [[nodiscard]] double effort() const;

  std::vector<int> u;

 private:
  [[nodiscard]] double most_within_budget(const std::vector<Term>& slopes) const;

  /// If the part is a single budget: what it allows, and the weight of each share.
  double budget_ = infinity;
  Point weights_;
  std::optional<KeptLp> lp_;
};

}  // namespace seawall
