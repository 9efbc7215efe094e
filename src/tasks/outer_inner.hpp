// A curved model is solved between two linear ones: a relaxation gives the bound, and a restriction the guarantee. Each
// round fits both more closely, until the bounds meet.
#pragma once

#include "engine/context.hpp"
#include "tasks/fitting.hpp"
#include "tasks/solve.hpp"

namespace seawall {

class OuterInner {
 public:
  /// A model in which only the set is curved gets polytopes even if it is static, since its own method has given up.
  OuterInner(const ModelData& model, Context& context);

  Status solve(Engine engine);
  /// The point holds the decision, and the scenario if it `responds`.
  Status evaluate(const Point& given, bool responds);

 private:
  enum class Asked : std::uint8_t { solve, evaluate, respond };

  Status close_gap();
  std::optional<Status> round();
  std::optional<Status> check_robust_rows();
  void try_policies();
  void try_policy(const ModelData& policy, double share);
  Result unless_too_fine(const std::function<Result()>& step) const;
  Result relax();
  Result restrict_at(const Result& relaxed);
  Result solve_variant(Fit fit, double share);
  Result try_decision(Fit fit, const Values& decision, double share);
  [[nodiscard]] ModelData variant_at(Fit fit, const Values& decision, bool with_polytopes) const;
  Options options_for(std::optional<Fit> fit, double share);
  void take_remarks(const Result& step);
  void take_candidate(const Result& step);
  void take_guarantee(const Result& restricted, const Result& relaxed);
  void take_worst_case(const Result& relaxed);
  void try_scenario(const Values& found, bool is_in_set);
  Status take_verdict(const Result& step);
  bool refine_at(const Result& step);
  bool add_folds(bool steps_were_exact);
  [[nodiscard]] bool is_coarse() const;
  [[nodiscard]] Point point_of(std::initializer_list<const Values*> stages) const;
  [[nodiscard]] double cost_at(std::initializer_list<const Values*> stages) const;
  [[nodiscard]] double open_gap() const;

  const ModelData* model_;
  Context* context_;
  Board* board_;
  Solver* solver_;
  Fitting fitting_;
  Asked task_ = Asked::solve;
  Engine engine_;
  Values decision_;
  Values scenario_;
  /// The rows with no y that the given decision is known to meet over the true set.
  NameSet robust_rows_met_;
  /// Those of the last relaxation. They lie in the true set, so each later solve may start with them.
  std::vector<Point> scenarios_;
  /// While rounds gain well, the decision of the relaxation is proven on the restriction alone.
  bool trusts_search_ = true;
  /// Both are known once policies have had their turn.
  bool has_fixed_set_ = false;
  bool has_tried_policy_ = false;
  /// Whether the fit may still be so rough that exact steps would be wasted on it.
  bool may_be_coarse_ = true;
  /// Of the gaps and tolerances that the steps get. It falls when a round gains nothing.
  double fineness_ = 1;
  /// What a solve of a variant may take, so that both sides get their turns.
  double effort_ = solver_->parameters.curved.step;
};

}  // namespace seawall
