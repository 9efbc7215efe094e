// The level question for an integer recourse and a polytope of few dimensions, without the MIP.
//
// One integer response serves a region if it serves the region's vertices. Where it fails, its dual piece splits the
// region into a part that it may still serve and a part that needs another response.
#pragma once

#include <optional>
#include <vector>

#include "provers/polytope.hpp"
#include "search/search.hpp"

namespace seawall {

struct LevelVerdict {
  /// If neither part is set, rounding hides the answer.
  bool holds = false;
  /// A scenario in which every response costs more than the level.
  Point exceeding{};
};

class Cover {
 public:
  static bool suits(const Form& at_x);
  Cover(const Form& at_x, Recourse& recourse, Search& search);

  /// What is covered at one level stays covered at a higher one.
  LevelVerdict ask(double level);

 private:
  struct Region {
    Polytope polytope;
    /// The response that is being tried on it. Empty if one has yet to be chosen.
    Point response{};
  };

  [[nodiscard]] std::optional<Scenario> first_failure(const Region& region, double level) const;

  const Form* form_;
  Recourse* recourse_;
  Search* search_;
  std::vector<int> directions_;
  std::vector<Region> open_;
  double last_level_ = infinity;
  bool begun_ = false;
};

}  // namespace seawall
