// A static model needs no copy of anything. Each robust row is dualised where that is exact, so that often one LP or
// MIP is the whole solve. Any other row gets a cut whenever a decision violates it. The cones of ellipsoids get
// tangents as they are needed.
#pragma once

#include <optional>

#include "engine/context.hpp"
#include "form/counterpart.hpp"
#include "search/separation.hpp"

namespace seawall {

enum class Treatment : std::uint8_t { dualised, cuts, neither };

/// The least favourable that any of the form's rows needs, or its cost.
Treatment treatment_of(const Form& form);

class StaticModel {
 public:
  StaticModel(const Form& form, Context& context);

  /// Empty if the cuts so far leave the cost without a floor, which proves nothing.
  std::optional<Status> solve();

 private:
  struct RobustRow {
    Bilinear body;
    Counterpart counterpart;
    bool is_dualised;

    /// Whether the master may understate it.
    [[nodiscard]] bool is_relaxed() const { return !is_dualised || counterpart.has_cones(); }
  };

  [[nodiscard]] Subproblem build(bool relaxes_set, Cones& cones);
  [[nodiscard]] Point point_at(const Binding& binding, const Point& values) const;
  [[nodiscard]] bool has_cuts() const;
  Solution solve_master();
  void stop_unless_budgeted() const;
  bool add_first_cuts();
  void add_cut(const RobustRow& row, const Tightest& scenario);
  void cut_relaxation();
  void try_barrier(const Program& lp, bool is_relaxation);
  bool cut_cones(const Program& lp, bool is_relaxation);
  bool try_branching();
  void try_diving();
  void try_relaxed_set();
  bool examine(const Point& point, double estimate, bool is_decision);
  void show_saddle_point(const Point& point);
  Status unbounded();

  const ModelData* model_;
  const Form* form_;
  Context* context_;
  Board* board_;
  Solver* solver_;
  UncertaintySet set_;
  /// The last is the cost, negated.
  std::vector<RobustRow> rows_;
  Subproblem master_;
  Cones cones_;
  /// Of the last LP with tangents.
  Basis basis_;
};

}  // namespace seawall
