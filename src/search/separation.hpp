// The scenario in which a row is tightest, once all but u is known. Unlike the search this is exact, since the row is
// linear in u.
#pragma once

#include <map>
#include <optional>

#include "form/uncertainty_set.hpp"
#include "mip/solver.hpp"

namespace seawall {

struct Tightest {
  /// The body with these u in place.
  [[nodiscard]] Linear in(const Bilinear& body) const;
  [[nodiscard]] bool is_violated() const { return least < -tolerance::feasibility * size; }

  /// In no scenario is the body less.
  double least = 0;
  /// Of its largest term there, or 1.
  double size = 1;
  /// The u of the body, and those that the set ties to them.
  std::map<int, double> u{};
  /// The rows of the set in which those matter.
  std::vector<int> touched{};
};

class Separation {
 public:
  /// The point holds the x and the y.
  Separation(const UncertaintySet& set, Point point, Solver& solver)
      : set_(&set), point_(std::move(point)), solver_(&solver) {}

  /// Empty if the part of the set that the body sees is empty.
  [[nodiscard]] std::optional<Tightest> tightest(const Bilinear& body) const;
  /// The point with a member of the set, which follows as many of the scenarios as it can, the first ones first. Empty
  /// if the set is.
  [[nodiscard]] Point member(const std::vector<Tightest>& wanted = {}) const;

 private:
  [[nodiscard]] std::optional<Tightest> minimize(const std::map<int, double>& slopes) const;

  const UncertaintySet* set_;
  Point point_;
  Solver* solver_;
};

}  // namespace seawall
