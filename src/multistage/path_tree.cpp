#include "multistage/path_tree.hpp"

#include "mip/polling.hpp"

namespace seawall {

PathTree::PathTree(const MultistageForm& stages) : stages_(&stages) {
  Binding binding(stages.form.box.size());
  add_node(-1, 0, binding);
}

int PathTree::add_node(int parent, int period, Binding& binding) {
  const Period& now = stages_->periods[period];
  poll_before(now.rows.size());
  Node node{.path = paths_.size(), .first_row = program.rows.size()};
  for (const int column : now.y)
    node.responses.push_back(binding[column] = program.add_variable(stages_->form.box[column]));
  add_rows(program, now.rows, binding);
  node.cost = embed(program, now.cost, binding);
  if (period + 1 < stages_->count()) node.cost_to_go = program.add_variable(free_domain);
  const int number = static_cast<int>(nodes_.size());
  if (parent < 0) {
    program.minimize(node.cost + node.cost_to_go);
  } else {
    program.require(nodes_[parent].cost_to_go >= node.cost + node.cost_to_go);
    nodes_[parent].children.push_back(number);
  }
  node.end_row = program.rows.size();
  nodes_.push_back(std::move(node));
  return number;
}

int PathTree::child_for(const Point& path, int node, int period) const {
  for (const int child : nodes_[node].children) {
    const Point& other = paths_[nodes_[child].path];
    const auto agrees = [&](int column) { return std::abs(path[column] - other[column]) <= tolerance::rounding; };
    if (std::ranges::all_of(stages_->periods[period].u, agrees)) return child;
  }
  return -1;
}

bool PathTree::has(const Point& path) const {
  int node = 0;
  for (int period = 1; period < stages_->count() && node >= 0; ++period) node = child_for(path, node, period);
  return node >= 0 && !paths_.empty();
}

bool PathTree::add(Point path) {
  if (has(path)) return false;
  Binding binding = constants(path);
  std::vector<int> route;
  for (int period = 0; period < stages_->count(); ++period) {
    const int known = period == 0 ? 0 : child_for(path, route.back(), period);
    route.push_back(known >= 0 ? known : add_node(route.back(), period, binding));
    const Node& node = nodes_[route.back()];
    for (std::size_t k = 0; const int column : stages_->periods[period].y) binding[column] = node.responses[k++];
    total_cost += node.cost;
  }
  paths_.push_back(std::move(path));
  routes_.push_back(std::move(route));
  return true;
}

Point PathTree::point_of(std::size_t path, const Point& values) const {
  Point point = paths_[path];
  for (int period = 0; period < stages_->count(); ++period) {
    const Node& node = nodes_[node_of(path, period)];
    for (std::size_t k = 0; const int column : stages_->periods[period].y)
      point[column] = node.responses[k++].at(values);
  }
  round_into_box(stages_->form, point);
  resolve(stages_->form, point);
  return point;
}

bool PathTree::binds(std::size_t path, int period, const std::vector<double>& duals) const {
  if (duals.empty() || period == 0) return true;
  const Node& node = nodes_[node_of(path, period)];
  for (std::size_t row = node.first_row; row < node.end_row; ++row) {
    if (std::abs(duals[row]) > tolerance::rounding) return true;
  }
  return false;
}

}  // namespace seawall
