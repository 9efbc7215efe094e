// Turns the scenario that refutes a decision into cuts of the master, and notices when that no longer helps.
#pragma once

#include "master/master.hpp"
#include "provers/adversary.hpp"

namespace seawall {

class Cutter {
 public:
  Cutter(const Form& form, Master& master) : form_(&form), master_(&master) {}

  /// False if the master has evaded this very cut before. `upper` is the best guarantee.
  bool cut_off(const Proposal& proposal, Adversary& adversary, double gap, double upper);
  [[nodiscard]] bool has_refuted(const Point& decision) const;
  void recall(const std::vector<Cut>& cuts);
  void forget() { refuted_.clear(); }

  /// Whether an iteration has gained nothing, after which every remedy is used at once.
  bool stalled = false;

 private:
  [[nodiscard]] bool is_tailing_off(const Proposal& proposal) const;
  void add_deeper_cuts(const Proposal& proposal, Adversary& adversary, double upper);
  void add_other_scenarios(const Proposal& proposal, const Adversary& adversary);

  const Form* form_;
  Master* master_;
  std::vector<Proposal> refuted_;
};

}  // namespace seawall
