// The numbers that steer a solve, with their reasons. None can change an answer. Efforts are in nominal seconds, as in
// mip/effort.hpp. Tests set them to reach with tiny models what only large ones would.
#pragma once

#include <cstddef>

namespace seawall {

/// A budget that grows with the effort that has gone before.
struct Allowance {
  [[nodiscard]] double after(double effort) const { return least + share * effort; }

  double least;
  double share;
};

struct Parameters {
  /// Up to so many rows and columns, solving a program exactly and twice costs next to nothing.
  int small_size = 400;
  /// A few are hard all the same, and must not keep every other technique waiting.
  double least_budget_if_small = 1;
  /// In coefficients. A smaller LP of a policy takes the back end no time either.
  int least_interior_size = 5000;
  /// For bounds that a solve can do without. Each takes an LP of the whole model.
  double optional_bounds = 0.05;

  struct Threads {
    /// No solve uses more. 0 stands for the machine's cores.
    int most = 0;
    /// In seconds. A quick solve should not pay for starting them.
    double delay = 0.2;
    /// Each loop of C&CG holds its own copies of the recourse, and there is no other work for more of them.
    int most_loops = 4;
  } threads{};

  struct Schedule {
    /// The end of a time limit goes to guarantees.
    double last_share_of_limit = 0.2;
    /// A longer turn of a heuristic would keep the provers waiting.
    Allowance longest_turn{.least = 1, .share = 0.125};
    /// A worker that raises the bound, or closes this much of the gap, is charged only a part of its effort.
    double gain = 0.1;
    double charge_after_gain = 0.125;
    /// One that looks for decisions, and finds none that is better, is charged more.
    double charge_in_vain = 2;
    /// By this the heuristics' shares grow where other threads keep to the master.
    double beside_other_threads = 6;
  } schedule{};

  struct Proof {
    /// The share of proofs that cannot yet end the solve, where the candidate is as far from its guarantee as from the
    /// bound. It follows the ratio of these two distances, within limits.
    double share = 0.25;
    double least_share = 1.0 / 16;
    double most_share = 1;
    /// A guarantee that is farther from the candidate than this, or missing, counts as so far.
    double farthest = 0.1;
    /// A candidate that the master has misjudged will soon be beaten, so its proof waits for this much credit.
    double misjudged_credit = 0.25;
    /// Duals say little of an integer recourse, so the provers search each decision. It grows with the master's effort.
    Allowance as_search{.least = 3, .share = 1};
    /// With the integer recourse held, the worst case is no candidate's cost, so its proof cannot wait.
    Allowance held{.least = 0.5, .share = 0.5};
    /// For the response that is shown with such a guarantee. The decision may be a poor one.
    Allowance shown_response{.least = 0.1, .share = 0.02};
    /// By this a prover's share grows after it has succeeded, and shrinks after it has fallen short.
    double favour = 8;
    /// Of a prover, on top of a pass over the form.
    double first_turn = 1e-3;
    /// The share of the search, among the provers. It has had its turn before them.
    double search_share = 0.125;
    /// For the user's initial decision.
    double initial = 0.5;
  } proof{};

  struct Master {
    /// An LP with fewer rows takes the simplex method no time, however many blocks it has.
    std::size_t rows_for_linking_columns = 2000;
    /// Any decision will do for the first cut.
    double first_budget = 0.03;
    /// After this, a master settles for its best decision. The next one gets more.
    double budget = 4;
    double growth = 1.5;
    /// A master that is stopped early gives decisions, and one that goes on gives the bound. Every other thread does
    /// the second, and grows its budget faster while more nodes would help more than more cuts.
    double patient_budget = 16;
    double patient_growth = 6;
    /// While no decision is admissible, the master only has to offer one that is worth refuting.
    double gap_without_decision = 0.01;
    /// Beyond this relative distance, a cutoff does not do what the MIP solver's heuristics are for, and a tree is
    /// far from done. While decisions are refuted, it is also the share of the open gap that a master may leave.
    double far = 0.05;
    /// For a best response that is a hard MIP. Settling for less can only overstate a scenario's cost.
    Allowance response{.least = 0.5, .share = 0.25};
    /// For the search. It grows with the master's effort.
    Allowance search{.least = 2e-3, .share = 0.3};
    /// After so many refutations of the same integers, a continuous x is taken to evade the scenarios.
    int patience = 5;
    int patience_if_small = 2;
    Allowance deep_cut{.least = 0.1, .share = 0.1};
    /// Of n columns that supply a row, a copy keeps this times the root of n. Those farther off are rarely used.
    double kept_supplies = 2;
    /// A continuous x can slip past the cuts of a mapping for ever, and every round's bound holds.
    std::size_t most_rounds_of_mappings = 50;
  } master{};

  struct Polish {
    int most_rounds = 30;
    /// Each round adds a copy, so a long run gets slow. It grows with the master's effort.
    Allowance budget{.least = 1, .share = 2};
    /// A smaller copy of the recourse costs less than the round that it may save, so its cuts all stay.
    std::size_t large_recourse = 500;
    /// With nothing to show after so many rounds, holding the integer recourse does not suit the model.
    std::size_t patience = 3;
    /// A decision that the master has misjudged is worth a proof only if that would close this much of the gap.
    double worth_proving = 0.25;
  } polish{};

  struct Benders {
    /// Copies of the recourse do better until a master takes this.
    double slow_master = 0.15;
    double least_turn = 0.1;
    double search = 0.02;
    /// A candidate that is refuted later raises the cutoff, and the tree must start again. So it is tested first.
    Allowance test_without_decision{.least = 0.1, .share = 0.25};
    Allowance test_of_large_gain{.least = 0.1, .share = 0.125};
    /// Such a gain leaves this share of the gap, or less.
    double large_gain = 0.25;
    /// An integer response within this share of the relaxed one shows that the relaxation is tight.
    double tight = 0.1;
    double tightness_test = 0.3;
    /// No bound rests on the proof of a relaxed worst case, but a worse scenario spares a MIP.
    double relaxed_proof = 0.05;
    Allowance integer_proof{.least = 1, .share = 1};
  } benders{};

  struct Lns {
    /// A quicker master finds good decisions by itself.
    double slow_master = 1;
    double least_turn = 0.3;
    /// With fewer integers, a neighbourhood is the whole model.
    std::size_t least_integers = 6;
    /// The share of the integers that is free at first. It grows after a neighbourhood that holds nothing better, and
    /// shrinks after one that is not finished.
    double first_size = 0.15;
    double growth = 1.15;
    double shrinkage = 1.25;
    int most_rounds = 4;
    std::size_t most_cuts = 6;
    /// For a master. It grows with the coefficients of its copies.
    Allowance budget{.least = 0.3, .share = 4e-6};
  } lns{};

  struct RelaxedCopies {
    /// For one master. It ends after one that takes more.
    double budget = 1;
  } relaxed_copies{};

  struct RelaxedDecisions {
    /// A quicker master gives a better bound as soon.
    double slow_master = 0.3;
    int most_rounds = 10;
    /// It ends once its master knows the cost of its decision to within this share.
    double near = 0.01;
  } relaxed_decisions{};

  struct BoxDecision {
    /// Most solves close before its first turn is due.
    double first_turn = 0.75;
    /// Its decision is cautious, and cannot improve on a narrower relative gap.
    double wide_gap = 0.02;
    Allowance budget{.least = 0.5, .share = 0.5};
    /// After a dive that ended far above its relaxation.
    Allowance second_budget{.least = 2, .share = 0.5};
  } box_decision{};

  struct PolicyRule {
    /// Most solves close before that is due.
    double first_turn = 0.25;
    /// A candidate that closes this much of the gap is a better start than the one in hand.
    double large_gain = 0.5;
  } policy_rule{};

  struct AffineRule {
    /// On top of its own effort. Most solves close before that is due.
    double first_turn = 1.3;
    /// A rule with more coefficients would not fit in memory.
    double most_size = 2e7;
    /// A MIP's root is solved by the simplex method, whose effort is this times the square of the size.
    double simplex_effort = 2e-9;
  } affine_rule{};

  struct Curved {
    /// What the solve of a relaxation or a restriction may take before the other gets its turn. It grows if they are
    /// cut short.
    double step = 30;
    double growth = 3;
  } curved{};

  struct Multistage {
    /// A turn is also an iteration, which a checkpoint saves.
    Allowance turn{.least = 0.05, .share = 0.05};
    /// An affine rule that takes no more effort than this goes first.
    double head_start_of_rule = 1;
    /// In coefficients. Rules with a short memory come before a larger one.
    double large_rule = 1e5;
    /// Beyond these, a pass of dual dynamic programming takes long and gains little.
    std::size_t most_states = 64;
    std::size_t most_vertices = 1024;
    /// The least effort that each may take for no gain.
    double patience_of_tree = 0.5;
    double patience_of_dual_dynamic = 10;
    double patience_of_branching = 5;
    /// For a part of the decisions that move the set. It grows where that is too little.
    double budget_of_node = 2;
  } multistage{};
};

}  // namespace seawall
