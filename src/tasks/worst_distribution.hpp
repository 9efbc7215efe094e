// The worst distribution for one decision, by column generation. An LP weighs the points that are known, and its
// multipliers ask the adversary for better ones. They are kept near those of the solve, which are about right.
//
// No bound rests on it. Each distribution that it finds lies in the ambiguity set, and so checks the guarantee.
#pragma once

#include <set>

#include "tasks/steps.hpp"
#include "transforms/lagrangian.hpp"

namespace seawall {

class WorstDistribution {
 public:
  /// `solved` gives a value to each first-stage variable of the Lagrangian's variant.
  WorstDistribution(const AmbiguityOnSupport& ambiguity, const Lagrangian& lagrangian, Values solved, double guarantee,
                    Steps& steps);

  /// Starts from the points of these scenarios of the variant, and ends within the gap of the guarantee if it can. It
  /// has no points if it finds no member of the ambiguity set in time.
  Distribution find(const std::vector<Values>& scenarios, double gap);

 private:
  struct Atom {
    std::size_t centre;
    Point point;
    Point move;
    double objective;
  };

  struct Weighing {
    /// Of the objective, as a cost in units of the guarantee's size.
    double value = -infinity;
    Point weights{};
    /// The prices, and last the threshold, in the variant's units.
    Point multipliers{};
    /// For each centre, what its best point gains at those.
    Point gains{};
  };

  void improve(double gap, Solver& solver);
  void add(const std::vector<std::vector<Point>>& scenarios, Solver& solver);
  [[nodiscard]] std::vector<Point> far_along(const Point& ray, std::vector<Point> points) const;
  [[nodiscard]] Weighing weigh(double reach, Solver& solver) const;
  [[nodiscard]] double gain_of(const Atom& atom, const Point& multipliers) const;
  /// How much the adversary's best points add to the value. Empty if it has none.
  std::optional<double> price(const Weighing& trial, bool proves, Solver& solver);
  [[nodiscard]] Distribution best_so_far() const;

  const AmbiguityOnSupport* ambiguity_;
  const Lagrangian* lagrangian_;
  ModelData bounded_;
  Values solved_;
  Steps* steps_;
  double sign_;
  double unit_;
  /// The objective's part that the decision settles, and the guarantee's part beyond that, as a cost.
  double decided_;
  double target_;
  std::vector<Atom> atoms_;
  std::set<std::pair<std::size_t, Point>> seen_;
  Weighing best_;
};

}  // namespace seawall
