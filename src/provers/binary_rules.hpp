// Binary decision rules: a binary y is a constant, or a binary u, or its complement. Such a y is whole in every
// scenario.
#pragma once

#include "provers/policy_draft.hpp"
#include "search/separation.hpp"

namespace seawall {

/// A switch is a binary y that is in no equation and shares no row with another integer y, so its rule can be chosen
/// alone.
class BinaryRules {
 public:
  /// `rules` is read and changed in place. A switch that has none there starts at its value in `response`, and turns
  /// with the nearby u that pushes hardest against that.
  BinaryRules(const Form& at_x, Point response, std::map<int, BinaryRule>& rules);

  /// Whether some switch has a binary u near it.
  [[nodiscard]] bool any_may_turn() const;
  /// For every integer y. Those that are no switches keep their values in the response.
  [[nodiscard]] std::vector<Definition> definitions() const;
  /// Gives each switch the rule under which the continuous y of `policy` miss its rows least, at these prices.
  void fit(Binding policy, const std::vector<double>& prices, const Separation& separation);

 private:
  struct Switch {
    std::vector<int> rows;
    /// The first is the one to start with.
    std::vector<BinaryRule> choices;
  };

  [[nodiscard]] std::vector<BinaryRule> choices_for(int column, const std::map<int, double>& pushes) const;
  [[nodiscard]] BinaryRule rule_of(int column) const;
  [[nodiscard]] Linear value_of(int column, BinaryRule rule) const;

  const Form* form_;
  Point response_;
  std::vector<std::optional<double>> nominal_;
  std::map<int, Switch> switches_;
  std::map<int, BinaryRule>* rules_;
};

}  // namespace seawall
