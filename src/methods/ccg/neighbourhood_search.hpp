// Local search on x, for masters that are too hard to finish. It holds most integers of the best decision, and runs a
// few rounds of C&CG on the rest. That gives no bound, but each master is small.
#pragma once

#include <deque>

#include "master/master.hpp"
#include "master/neighbourhoods.hpp"
#include "methods/ccg/candidate.hpp"

namespace seawall {

class NeighbourhoodSearch {
 public:
  /// It gets this share of the effort of slow masters.
  NeighbourhoodSearch(const Form& form, BestCandidate& candidate, Run& run, Solver& solver, double portion);

  /// Takes its first scenarios from there, for a fixed set.
  void start_from_relaxation(Memory& memory);
  /// After a turn of a master that took this effort.
  void earn(double effort);
  /// Offers its decisions to the candidate. False if it has done nothing.
  bool take_turn();

 private:
  void move_to(const Point& point);
  Form around_centre();
  void search(const Form& local);

  const Form* form_;
  BestCandidate* candidate_;
  Run* run_;
  Solver* solver_;
  Aggregation aggregation_;
  std::vector<int> integers_;
  std::optional<Neighbourhoods> neighbourhoods_;
  /// The first was made at the centre of the neighbourhoods, and then come the latest.
  std::deque<Cut> cuts_;
  /// How many integers are free.
  double size_;
  double share_;
  double credit_ = 0;
};

}  // namespace seawall
