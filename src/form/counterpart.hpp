// The robust counterpart of one row: the least of its body over the set is an LP, and that LP's dual takes its place.
// Each ball gives the dual a second-order cone.
#pragma once

#include <map>

#include "form/uncertainty_set.hpp"
#include "mip/cones.hpp"

namespace seawall {

class Counterpart {
 public:
  struct Dual {
    /// It can be as large as the least of the body, and no larger. It multiplies multipliers by the x of the set.
    Bilinear objective;
    /// The u at which the body is least, in terms of the duals of a program that minimises `-objective`.
    std::vector<Definition> scenario;
  };

  Counterpart(const UncertaintySet& set, const Bilinear& body);

  /// If not, it holds the row over the relaxation of an integer set, which may ask too much.
  [[nodiscard]] bool is_exact() const { return is_exact_; }
  [[nodiscard]] bool depends_on_decision() const { return depends_; }
  /// Whether every x of the set is an integer on a right-hand side, and its multipliers have derived bounds.
  [[nodiscard]] bool is_linear() const { return is_linear_; }
  [[nodiscard]] bool has_cones() const { return !balls_.empty(); }
  /// If it is of a single budget, about how many scenarios use that up. Otherwise infinite.
  [[nodiscard]] double count_scenarios() const;

  /// If one budget limits many deviations of binary decisions: the range that holds an optimal multiplier of it.
  [[nodiscard]] std::optional<Interval> range_of_budget_multiplier() const {
    return budget_ ? std::optional(range(rows_[*budget_].multiplier)) : std::nullopt;
  }
  /// With that multiplier held in a part of its range, which allows far tighter rows.
  [[nodiscard]] Counterpart with_budget_multiplier(Interval part) const;

  /// No row of the set may hold a product. A set that is empty would allow anything. `cones` is needed if it has any.
  Dual add_dual(Program& program, const Binding& binding, Cones* cones = nullptr) const {
    return dualise(program, binding, cones, true);
  }
  /// The dual's objective, made linear.
  Linear add_least(Program& program, const Binding& binding, Cones* cones = nullptr) const;

 private:
  /// A u is `start + direction * deviation`, with a deviation from 0 to `width`. A direction of 0 leaves it free.
  struct Deviation {
    Linear slope{};
    double start = 0;
    double direction = 0;
    double width = infinity;
    /// Only one axis of a ball limits it, so its slope is that axis's multiplier.
    bool is_axis = false;
    /// The most by which one unit of it lowers the body, and how much of the budget that takes.
    double harm = 0;
    double weight = 0;
  };

  /// `side + own >= 0`, where only `own` holds u.
  struct SetRow {
    Linear side;
    Linear own;
    Domain multiplier;
  };

  Dual dualise(Program& program, const Binding& binding, Cones* cones, bool needs_scenario) const;
  void add_row(const UncertaintySet& set, const Row& row);
  bool bound_multipliers(const UncertaintySet& set);
  void find_budget(const UncertaintySet& set);
  void add_tight_rows(Program& program, const Deviation& deviation, const Linear& slope, const Linear& slack,
                      const Linear& multiplier) const;

  Linear certain_;
  std::map<int, Deviation> deviations_;
  std::vector<SetRow> rows_;
  std::vector<Ball> balls_;
  /// The place of that budget among the rows.
  std::optional<std::size_t> budget_;
  bool is_narrowed_ = false;
  bool is_exact_ = false;
  bool depends_ = false;
  bool is_linear_ = true;
};

/// Enforces A1: the program gets a member of U(x) among its variables.
void add_member_of_set(Program& program, const UncertaintySet& set, Binding binding);

}  // namespace seawall
