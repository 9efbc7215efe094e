// The robust counterpart of a response that is affine in u, over the set's relaxation. Both the restriction and the
// relaxation can only overstate the worst case.
#pragma once

#include <map>
#include <set>

#include "form/form.hpp"
#include "mip/solver.hpp"
#include "provers/policy_draft.hpp"

namespace seawall {

/// The columns of a row with no more than this many are near each other.
inline constexpr std::size_t short_row = 12;

/// The dual values that keep one row or the cost in check: a weight, and that weight times the scenario in which the
/// row is tightest, for the u that the row sees. Each u counts from its lower bound.
struct WeightedScenario {
  double weight = 0;
  std::map<int, double> moments{};
};

/// How a policy keeps one row or the cost in check.
struct RowProof {
  /// What the row is missed by.
  double miss = 0;
  /// Of the rows of the set, by their numbers.
  std::map<int, double> multipliers{};
};

struct SolvedPolicy {
  /// Infinite if the policy misses a row.
  double guarantee = infinity;
  /// With the price of what it misses.
  double priced_cost = infinity;
  /// The point of the set's relaxation at which the policy costs most, with the x that was chosen along with it.
  Point suspect{};
  std::vector<WeightedScenario> of_rows{};
  /// Each y in terms of u.
  Binding rules{};
  RowProof proof_of_cost{};
  std::vector<RowProof> proofs_of_rows{};
};

/// With the whole scenario in sight, a y may also follow the u that the set ties to those of its pattern.
enum class Sight : std::uint8_t { whole_scenario, only_pattern };

/// The set holds no x. A y that multiplies u stays fixed, or the product would be quadratic in u. An integer y
/// gets whole gains, so it must follow only integer u.
class AffinePolicy {
 public:
  /// Given a typical cost, the inequalities may be missed at a price that outweighs it. Such a policy bounds nothing,
  /// but its duals say what to try next. `prices` has a factor on that price for each row, if any; a row with an
  /// infinite one must hold.
  AffinePolicy(const Form& form, const Pattern& pattern, std::optional<double> typical_cost = {},
               const std::vector<double>& prices = {}, Sight sight = Sight::whole_scenario);

  /// Adds the cost in that scenario to the objective, with a weight. The objective then guarantees nothing.
  void weigh_cost_at(const Point& scenario, double weight);

  /// Without a typical cost, its value is the guarantee.
  [[nodiscard]] const Program& program() const { return program_; }
  /// Of `solve`.
  [[nodiscard]] double effort() const;
  /// For an LP. Empty if it has no solution.
  std::optional<SolvedPolicy> solve(Solver& solver) const;
  /// The decision in a solution of the program, with the lower corner of the set's box.
  [[nodiscard]] Point decision(const Point& values) const;
  /// Each y of that solution, in terms of u.
  [[nodiscard]] Binding rules_in(const Point& values) const;

 private:
  /// `constant + sum of slope * (u - lower)`, where the constant and the slopes are expressions in the LP's variables.
  struct Affine {
    void add(const Affine& other, double factor);

    Linear constant;
    std::map<int, Linear> slopes;
  };

  /// The rows of the LP that keep one affine function from being negative.
  struct Certificate {
    int constant = 0;
    std::map<int, int> slopes{};
    std::map<int, Linear> multipliers{};
    Linear slack{};
  };

  void add_rule(int column, const std::set<int>& causes);
  [[nodiscard]] Affine along_policy(const Bilinear& body) const;
  std::set<int> add_rows_of_set(Affine& value, double sign, std::map<int, Linear>& multipliers);
  Affine nowhere_negative(const std::set<int>& causes);
  Certificate require_everywhere(Affine value);
  Certificate require_zero(const Affine& value);

  const Form* form_;
  Sight sight_;
  Program program_;
  std::vector<Affine> rule_;
  std::vector<std::optional<double>> nominal_;
  /// For each u, the rows of the set that hold it.
  std::vector<std::vector<int>> set_rows_;
  double cost_unit_ = 1;
  std::vector<Certificate> of_rows_;
  Certificate of_cost_;
};

/// For each y that may follow u, its reduced costs as a weighted scenario, with moments for the u that its rows see.
/// Where a row does not see a u, the scenario of the cost stands in for that row's.
std::map<int, WeightedScenario> reduced_costs(const Form& form, const SolvedPolicy& solved);

/// The policy in which every continuous y follows every u, chosen together with x.
AffinePolicy best_affine_policy(const Form& form);

}  // namespace seawall
