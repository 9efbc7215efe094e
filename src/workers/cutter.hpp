// Turns the scenario that refutes a decision into cuts of the master, and notices when that no longer helps.
#pragma once

#include "master/master.hpp"
#include "provers/adversary.hpp"

namespace seawall {

struct Workspace;

class Cutter {
 public:
  explicit Cutter(Workspace& space) : space_(&space) {}

  /// False if the master has evaded this very cut before.
  bool cut_off(const Proposal& proposal, Adversary& adversary);
  [[nodiscard]] bool has_refuted(const Point& decision) const;
  void recall(const std::vector<Cut>& cuts);
  void forget() { refuted_.clear(); }

  /// Whether an iteration has gained nothing, after which every remedy is used at once.
  bool stalled = false;

 private:
  [[nodiscard]] bool is_tailing_off(const Proposal& proposal) const;
  std::vector<Cut> deeper_cuts(const Proposal& proposal, Adversary& adversary) const;

  Workspace* space_;
  std::vector<Proposal> refuted_;
};

}  // namespace seawall
