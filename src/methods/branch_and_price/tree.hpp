// For uncertain costs and integer recourse (Kammerling and Kurtz; Arslan and Detienne). A node's bound lets the planner
// see the scenario before deciding: max over u of min over x and y. Column generation finds it, with the deterministic
// MIP as its oracle. It is exact once the integer x are fixed, so the tree branches on those.
#pragma once

#include "engine/context.hpp"
#include "methods/branch_and_price/open_nodes.hpp"
#include "methods/branch_and_price/restricted_master.hpp"
#include "search/separation.hpp"

namespace seawall {

/// Empty if some scenario has no cheapest decision, so that this bound is of no use.
std::optional<Status> solve_by_branch_and_price(const Form& form, Context& context);

/// One thread's work on the tree.
class BranchAndPrice {
 public:
  BranchAndPrice(const Form& form, OpenNodes& nodes, Context& context);
  BranchAndPrice(const BranchAndPrice&) = delete;
  BranchAndPrice& operator=(const BranchAndPrice&) = delete;
  ~BranchAndPrice() { nodes_->release(context_->thread); }

  /// Plants the tree, and keeps the bound and the checkpoint.
  Status lead();
  /// On another thread. It goes on until it is stopped.
  Status help();
  /// Once the gap is closed: makes the scenario in the result one that costs the guarantee, to within the gap.
  void show_worst_scenario();

 private:
  void try_counterpart(bool relaxes_recourse);
  void recall();
  void keep_state();
  Status grow_tree();
  void dive();
  std::optional<Node> process(Node node);
  Mix generate_columns(Node& node, bool is_leaf, double last_effort = infinity);
  [[nodiscard]] bool is_worth_going_on(const Node& node, const Mix& mix, bool is_leaf) const;
  [[nodiscard]] std::optional<Branch> branch_for(const Mix& mix) const;
  [[nodiscard]] Node leaf_at(const Point& decision, const Point& scenario) const;
  bool evaluate(const Point& decision, const Point& scenario);
  void offer(const Mix& mix, const Point& scenario, const Columns& columns);
  void raise_bound();
  [[nodiscard]] Box box_of(const Node& node) const;
  [[nodiscard]] double accuracy(double cost) const;

  const Form* form_;
  OpenNodes* nodes_;
  Context* context_;
  Board* board_;
  Solver* solver_;
  std::vector<int> integers_;
  UncertaintySet set_;
  Point member_;
  Pricing pricing_;
  RestrictedMaster master_;
  int processed_ = 0;
};

}  // namespace seawall
