// The worst case of one decision: the search finds it, the proof bounds it, and a cut passes it on to the master.
#pragma once

#include <optional>

#include "form/cut.hpp"
#include "provers/proof.hpp"

namespace seawall {

class Adversary {
 public:
  /// Null if the decision leaves the set empty, and so is not admissible (A1). Otherwise it has searched for about
  /// `budget` of effort. Guarantees will exceed the worst case by at most `accuracy`, where they can.
  /// A `suspect` scenario takes the place of the search.
  static std::unique_ptr<Adversary> against(const Form& form, const Point& decision, double accuracy, double budget,
                                            Memory& memory, Solver& solver, const Point& suspect = {});
  Adversary(const Form& form, Form presolved, double wanted_accuracy, Memory& memory, Solver& solver);
  Adversary(const Adversary&) = delete;
  Adversary& operator=(const Adversary&) = delete;
  ~Adversary() { memory_->scenarios += search.visits(); }

  [[nodiscard]] const Scenario& worst() const { return search.worst(); }
  /// Tries the point's scenario, if the point has this decision and the scenario is in its set.
  void revisit(const Point& known);
  /// Works on the proof until it is tight, or a scenario costs more than `refuted_above`, or the guarantee is at most
  /// `enough`. False if no prover can do more.
  bool prove(double budget = infinity, double refuted_above = infinity, double enough = -infinity);
  /// Then a whole proof costs less than weighing whether to make it.
  [[nodiscard]] bool is_small() const;
  /// Tries to make a tight guarantee the worst case itself, where that is cheap.
  void sharpen();

  /// A parametric cut follows the decision; any other is the scenario itself. `estimate` is what the cut refutes.
  Cut cut(bool parametric, double estimate);
  /// The scenario that exceeds the level by the widest slack. A worse one may be so only by a hair.
  std::optional<Cut> deep_cut(double level, double budget);

  double accuracy;
  /// The form with the decision in place, and its set presolved.
  Form at_x;
  Search search;
  LocalSearch local_search;
  Proof proof;

 private:
  Memory* memory_;
};

}  // namespace seawall
