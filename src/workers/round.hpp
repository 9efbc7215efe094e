// One round of column-and-constraint generation. The paper's algorithms repeat it on the model itself. Other workers
// play it on a relaxation, which passes its bounds on, or on a restriction, which passes its guarantees on.
#pragma once

#include "form/fit.hpp"
#include "workers/workspace.hpp"

namespace seawall {

class Round {
 public:
  struct Outcome {
    /// Of the worst scenario found. Infinite if the decision is not admissible.
    double cost = infinity;
    /// Whether that is no more than the master's estimate.
    bool survives = false;
    /// Whether the master has gained a cut.
    bool has_cut = false;
    /// Whether the decision is the new candidate.
    bool is_better = false;
  };

  /// The adversary plays on `form`. Only if that is the workspace's own do its decisions go to the board unasked.
  Round(Workspace& space, Master& master, const Form& form, Fit fit)
      : space_(&space), master_(&master), form_(&form), fit_(fit) {}
  Round(const Round&) = delete;
  Round& operator=(const Round&) = delete;
  virtual ~Round() = default;

  /// Solves the master, whose value is a lower bound.
  Proposal propose(const Request& request, std::optional<double> budget = {});
  /// Looks for the decision's worst case, and cuts the decision off if that refutes the master's estimate.
  Outcome examine(const Proposal& proposal, double search_budget);

 protected:
  /// What the provers do after the search. By default the proof is left for later.
  virtual void prove(Adversary& /*adversary*/, const Proposal& /*proposal*/, double /*refuted_above*/) {}
  /// By default one cut, which is parametric if the set depends on the decision. False if the master gains nothing.
  virtual bool cut_off(const Proposal& proposal, Adversary& adversary);

  Workspace* space_;

 private:
  Master* master_;
  const Form* form_;
  Fit fit_;
};

/// Declares the margin in the result, if the bound of this master rests on it.
void disclose_margin(const Master& master, Board& board);

}  // namespace seawall
