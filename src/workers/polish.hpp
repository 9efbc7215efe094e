// With its integers fixed, a large master is an LP and its recourse is continuous. Rounds on that restriction collect
// cuts and a good decision cheaply, and only the cuts that matter go on to the true master.
#pragma once

#include "workers/workspace.hpp"

namespace seawall {

class Polisher {
 public:
  explicit Polisher(Workspace& space) : space_(&space) {}

  /// False if neither the master nor the best decision gained anything; then the proposal needs the full adversary.
  bool polish(const Proposal& proposal, double search_budget);

  /// The integer x and the held recourse of each proposal so far.
  std::vector<Point> choices;

 private:
  [[nodiscard]] bool is_spent() const;
  Proposal converge(const Form& held, Master& local, Proposal proposal, double search_budget);
  bool select_cuts(Master& local, const Proposal& polished);

  Workspace* space_;
  /// Of the effort for this proposal.
  double end_ = 0;
};

}  // namespace seawall
