// Affine rules that see only the past: which u each response may follow, and what becomes of a rule that was found.
#pragma once

#include "mip/effort.hpp"
#include "multistage/multistage.hpp"
#include "provers/affine_policy.hpp"
#include "tuning/constants.hpp"

namespace seawall {

class PastRules {
 public:
  explicit PastRules(Multistage& space)
      : weight_of_centre(tuning::multistage::weight_of_centre * std::min(space.board.wanted_gap(), Options().gap)),
        space_(&space),
        stages_(&space.stages),
        form_(&space.stages.form) {}

  /// Each continuous y follows the u of so many periods up to its own. If `moves_integers`, each integer y follows the
  /// integer ones among those.
  [[nodiscard]] Pattern pattern(int memory, bool moves_integers = false) const;
  /// The patterns to try in turn, with the integers held. A large rule comes after some with a short memory, and one
  /// that is too large is left out.
  [[nodiscard]] std::vector<Pattern> patterns() const;
  [[nodiscard]] bool fits(const Pattern& pattern) const;
  /// Of its LP.
  [[nodiscard]] double effort_of(const Pattern& pattern) const { return effort_of_interior(size_of(pattern)); }

  /// For the model's form, or one with some columns held. It refers to the form.
  [[nodiscard]] AffinePolicy program(const Form& form, const Pattern& pattern) const;
  /// Solves a policy's LP, offers its rule, and gives the tree the paths at which it binds. False if there is no rule.
  bool solve_lp(const AffinePolicy& policy);
  /// The point has the decision, and the rules each y in terms of u. The guarantee comes from the tightest scenario of
  /// the cost, and the rule is turned down, with false, unless it holds in that of each row and bound.
  bool offer(Point point, Binding rules);

  /// Many rules have the best guarantee, and most waste what they can in all milder scenarios. So the cost at the
  /// set's centre joins the objective, with this weight, which is too slight to matter for the gap.
  double weight_of_centre;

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
