// What the workers of one thread have in common: a master, a candidate, and what the adversary has learnt.
#pragma once

#include "engine/context.hpp"
#include "workers/candidate.hpp"
#include "workers/cutter.hpp"

namespace seawall {

struct Workspace {
  /// The board must be in the form's units.
  Workspace(const Form& solved, Context& own);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() = default;

  /// The adversary of a decision, on the form or a variant of it, once it has searched for about `budget`. Null if the
  /// decision leaves the set empty. A `suspect` scenario takes the place of the search.
  std::unique_ptr<Adversary> search(const Form& variant, const Point& decision, double gap, double budget,
                                    const Point& suspect = {});
  /// Puts the adversary's worst case into the pool, with a cut that was made from it.
  void share(const Adversary& adversary, Cut cut = {});
  /// Takes up the scenarios that are new in the pool.
  void catch_up();
  /// Lets the provers look for a worse scenario, where they do that far better than the search.
  void search_by_provers(Adversary& adversary);
  /// Works on the candidate's proof. If that refutes it instead, the master gets a cut, and the result is true.
  bool prove_candidate(double budget);

  const Form& form;
  Context& context;
  Board& board;
  Solver& solver;
  const Parameters& parameters;
  Memory memory;
  Aggregation aggregation;
  Master master;
  Cutter cutter;
  BestCandidate candidate;

  /// The master's last decision, and the effort that it took.
  Proposal proposal;
  double master_effort = 0;
  /// Whether that decision has survived the search.
  bool survived = false;
  /// Set by a worker to end the thread's work.
  std::optional<Status> status;

 private:
  std::size_t seen_ = 0;
};

}  // namespace seawall
