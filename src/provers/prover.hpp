// A prover bounds the worst case of one decision from above. Each knows one kind of structure, and none is enough
// alone. The head of its file states the condition that its proof needs, and the function that makes it checks that.
#pragma once

#include <memory>
#include <set>
#include <span>
#include <string_view>

#include "provers/policy_draft.hpp"
#include "search/search.hpp"
#include "seawall/options.hpp"
#include "tuning/constants.hpp"

namespace seawall {

/// When a proof may end.
struct Goal {
  /// The guarantee to aim for, given the worst case so far.
  [[nodiscard]] double level(const Scenario& worst) const { return worst.cost + tuning::proof::aim * accuracy; }
  [[nodiscard]] bool is_refuted_by(const Scenario& worst) const {
    return worst.defeats() || worst.cost > refuted_above;
  }
  [[nodiscard]] bool is_met_by(double guarantee, const Scenario& worst) const {
    const double rounding = tolerance::rounding * std::max(1.0, std::abs(worst.cost));
    return guarantee <= std::max(enough, worst.cost + std::max(accuracy, rounding));
  }

  /// A guarantee this close to the worst case found is tight.
  double accuracy = 0;
  /// A guarantee up to this will do, even if it is not tight.
  double enough = -infinity;
  /// Once a scenario costs more, no guarantee is wanted.
  double refuted_above = infinity;
};

struct Finding {
  /// No scenario costs more. It never rests on a guess.
  double guarantee = infinity;
  /// The least budget that is worth another turn. Infinite if more work cannot reach the goal.
  double needs = 0;
};

class Prover {
 public:
  Prover() = default;
  Prover(const Prover&) = delete;
  Prover& operator=(const Prover&) = delete;
  virtual ~Prover() = default;

  /// Works for about `budget` of effort, or less. Any scenario that it finds goes to the search.
  virtual Finding work(const Goal& goal, double budget) = 0;
};

/// How the provers have fared on earlier decisions.
struct Record {
  /// The last one that gained.
  std::string_view favourite{};
  /// Those that last gave up short of the goal.
  std::set<std::string_view> failed{};
};

/// What is passed on from one decision to the next.
struct Memory {
  /// A set of so many u has had more vertices than this. The next is taken to have as many, without counting again.
  struct Count {
    std::size_t u = 0;
    double beyond = 0;
  };

  /// If false, a proof has only the search.
  bool proves = true;
  /// Every other thread takes the slow way where there is a choice, as with a master that goes on for a better bound.
  bool is_patient = false;
  Start start = Start::joint;
  /// As in Recourse.
  double response_budget = infinity;
  ScenarioPool pool{};
  /// The responses that the last inner loop listed.
  std::vector<Point> responses{};
  PolicyDraft draft{};
  Count counted{};
  /// On the whole form, and on its blocks.
  Record record{};
  Record record_of_blocks{};
  /// How many scenarios have had their best response worked out.
  int scenarios = 0;
};

/// Null where the prover does not apply. The search has visited a scenario, and none has defeated the decision.
using MakeProver = std::unique_ptr<Prover>(Search& search, Memory& memory);

struct ProverEntry {
  /// As `--without` and the statistics have it.
  std::string_view name;
  MakeProver* make;
  /// Of the effort, beside the others.
  double share;
  double share_with_integer_recourse = share;
};

std::span<const ProverEntry> all_provers();
/// Its line in the table.
const ProverEntry& entry_of(MakeProver* make);
inline bool may_run(MakeProver* make, const Solver& solver) { return solver.uses(Technique(entry_of(make).name)); }

MakeProver make_independent_blocks, make_listing, make_branching, make_cover, make_outer_approximation,
    make_sparse_policy, make_least_squares_policy, make_dual_mip, make_dense_policy, make_binary_policy, make_level;

/// Whether the recourse is convex in u, and each of its blocks sees only a few. The form may still hold x.
bool suits_outer_approximation(const Form& form);

}  // namespace seawall
