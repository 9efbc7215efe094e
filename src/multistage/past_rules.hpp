// Affine rules that see only the past: which u each response may follow, and what becomes of a rule that was found.
#pragma once

#include "mip/effort.hpp"
#include "multistage/multistage.hpp"
#include "provers/affine_policy.hpp"

namespace seawall {

class PastRules {
 public:
  explicit PastRules(Multistage& space) : space_(&space), stages_(&space.stages), form_(&space.stages.form) {}

  /// Each continuous y follows the u of so many periods up to its own. If `moves_integers`, each integer y follows the
  /// integer ones among those.
  [[nodiscard]] Pattern pattern(int memory, bool moves_integers = false) const;
  /// The patterns to try in turn, with the integers held. A large rule comes after some with a short memory, and one
  /// that is too large is left out.
  [[nodiscard]] std::vector<Pattern> patterns() const;
  [[nodiscard]] bool fits(const Pattern& pattern) const;
  /// Of its LP.
  [[nodiscard]] double effort_of(const Pattern& pattern) const { return effort_of_interior(size_of(pattern)); }

  /// Solves a policy's LP, offers its rule, and gives the tree the paths at which it binds. False if there is no rule.
  bool solve_lp(const AffinePolicy& policy);
  /// The point has the decision, and the rules each y in terms of u. The guarantee comes from the tightest scenario of
  /// the cost, and the rule is turned down, with false, unless it holds in that of each row and bound.
  bool offer(Point point, Binding rules);

 private:
  [[nodiscard]] double size_of(const Pattern& pattern) const;
  void add_binding_paths(const SolvedPolicy& solved);
  void tidy(Linear& rule, bool is_integer) const;
  [[nodiscard]] Policy policy_of(const Binding& rules) const;

  Multistage* space_;
  const MultistageForm* stages_;
  const Form* form_;
};

}  // namespace seawall
