// Section 5.2: the round with the integer recourse relaxed. Its SP2 gives the cuts, and SP4 a guarantee.
#pragma once

#include "workers/round.hpp"

namespace seawall {

class Approximation final : Round {
 public:
  explicit Approximation(Workspace& space);

  /// False once the relaxed recourse has no more to teach the master.
  bool learn(const Proposal& proposal);
  void recall(const std::vector<Cut>& cuts);

 private:
  void prove(Adversary& sp2, const Proposal& proposal, double refuted_above) override;
  void solve_sp4(const Scenario& response, double gap);
  [[nodiscard]] bool is_tailing_off(const Proposal& proposal) const;

  Form relaxed_;
  std::vector<Proposal> seen_;
};

}  // namespace seawall
