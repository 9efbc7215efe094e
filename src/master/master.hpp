// MP, or OMP: the best decision against the cuts so far. Its value is a lower bound.
#pragma once

#include <utility>
#include <vector>

#include "form/counterpart.hpp"
#include "master/aggregation.hpp"
#include "master/cutting_set.hpp"
#include "master/mixes.hpp"
#include "master/penalties.hpp"

namespace seawall {

struct Proposal {
  [[nodiscard]] bool found() const { return !point.empty(); }

  /// Holds x, and the u and y of the costliest copy of the recourse. Empty if no decision beats the cutoff.
  Point point{};
  /// What the master thinks that the decision costs.
  double estimate = infinity;
  /// No decision that was open to the master costs less.
  double bound = infinity;
  /// Whether a cut is off that is off only thanks to the margin.
  bool near_margin = false;
  /// A column that had to be boxed to make the master bounded, or -1.
  int boxed = -1;
  /// Whether the budget ran out first.
  bool stopped = false;
};

class Master {
 public:
  /// A MIP that is solved within a budget uses the `aggregation`, and refines it.
  Master(const Form& form, Solver& solver, Aggregation* aggregation = nullptr);

  /// With no cuts this is w_R, in which the planner picks the scenario. A large model with a fixed set starts from one
  /// real scenario instead, which is easier and gives a better bound. It ends as `stopped` only if given a budget.
  Proposal solve(const Request& request, std::optional<double> budget = {});
  /// A restriction, and no bound: the integer x stay as in `point`, and each cut keeps the basis that it has there.
  Proposal solve_near(const Point& point);
  /// The proposal with more room between it and the scenarios that it excludes, if that costs at most `budget`.
  Proposal step_back(const Proposal& proposal, double budget);

  /// False if it has that very cut already.
  bool add(Cut cut);
  /// The cuts so far stay for good, whatever a polish selects.
  void pin_cuts() { pinned_ = cuts.size(); }
  [[nodiscard]] std::size_t pinned() const { return pinned_; }
  /// Makes it a cut, if it is all that the master holds.
  void keep_first_scenario();
  [[nodiscard]] MasterState master_state() const;
  void recall(const MasterState& master_state);
  /// Enforces A1 by a member of U(x) among the variables. False if it is enforced already.
  bool require_a_scenario() { return !std::exchange(witness_, true); }
  /// For a solver that cannot tell the margin from zero. False once the margin may grow no more.
  bool widen_margin();
  /// False once the box on an unbounded master may grow no more.
  bool widen_box();

  /// Of the last program that `solve` built.
  [[nodiscard]] bool is_small() const { return small_; }
  [[nodiscard]] double margin() const { return margin_; }
  [[nodiscard]] bool rests_on_margin() const;

  std::vector<CuttingSet> cuts;

 private:
  struct Built {
    Program program{};
    Binding binding;
    /// One for each copy of the recourse.
    std::vector<Binding> copies{};
    Mixes mixes{};
    std::vector<Linear> exceptions{};
    std::vector<Aggregation::StandIn> stand_ins{};
    SteepPenalties penalties{};
    Linear off{};
    Linear off_by_margin{};
  };

  [[nodiscard]] Built with_scenarios(const Box& box, double margin) const;
  [[nodiscard]] Built with_recourse(Built built, const Aggregation* aggregation = nullptr) const;
  [[nodiscard]] Mixes mixes_of(Built& built) const;
  [[nodiscard]] bool has_only_scenarios() const;
  void choose_first_scenario();
  Proposal without_stand_ins(const Built& rough, const Solution& solution, const Request& request);
  Solution tighten_and_solve(Built& built, Request request, std::optional<double> budget);
  Solution solve_warm(const Program& program, Request request, std::optional<double> budget);
  [[nodiscard]] Proposal read(const Built& built, const Solution& solution) const;
  [[nodiscard]] Box box_at(const Point& point) const;

  const Form* form_;
  Solver* solver_;
  Aggregation* aggregation_;
  /// The finest first. The last is one block.
  std::vector<Decomposition> decompositions_;
  /// Of the robust rows, which then need no scenarios.
  std::vector<Counterpart> counterparts_;
  Point first_scenario_;
  Basis basis_;
  std::size_t pinned_ = 0;
  bool small_ = true;
  bool witness_ = false;
  double margin_ = tolerance::margin;
  double radius_ = MasterState{}.radius;
};

}  // namespace seawall
