// For uncertain costs and integer recourse (Kammerling and Kurtz; Arslan and Detienne). A node's bound lets the planner
// see the scenario before deciding: max over u of min over x and y. Column generation finds it, with the deterministic
// MIP as its oracle. It is exact once the integer x are fixed, so the tree branches on those.
#pragma once

#include <set>

#include "methods/branch_and_price/restricted_master.hpp"
#include "run/run.hpp"
#include "search/separation.hpp"

namespace seawall {

class BranchAndPrice {
 public:
  BranchAndPrice(const Form& form, Run& run, Solver& solver);

  /// Empty if some scenario has no cheapest decision, so that this bound is of no use.
  std::optional<Status> solve();

 private:
  void try_counterpart(bool relaxes_recourse);
  Status grow_tree();
  std::optional<Node> process(Node node);
  Mix generate_columns(Node& node, bool is_leaf);
  [[nodiscard]] bool is_worth_going_on(const Node& node, const Mix& mix, bool is_leaf) const;
  [[nodiscard]] std::optional<Branch> branch_for(const Mix& mix) const;
  bool evaluate(const Point& decision, const Point& scenario);
  void offer(const Mix& mix, const Point& scenario, const Columns& columns);
  void keep(Node node);
  void raise_bound(double of_open_node);
  [[nodiscard]] Box box_of(const Node& node) const;
  [[nodiscard]] double accuracy(double cost) const;

  const Form* form_;
  Run* run_;
  Solver* solver_;
  std::vector<int> integers_;
  UncertaintySet set_;
  Point member_;
  Pricing pricing_;
  RestrictedMaster master_;
  /// A heap, with the least bound first.
  std::vector<Node> nodes_;
  /// Leaves whose bounds rounding keeps from rising.
  std::vector<Node> stalled_;
  std::set<Point> evaluated_;
  int processed_ = 0;
};

}  // namespace seawall
