#include "methods/branch_and_price/open_nodes.hpp"

#include <utility>

namespace seawall {

// A node that is pruned by the gap stays, since a resumed solve may want a smaller one.
void OpenNodes::keep(std::optional<Node> node) {
  changed_.notify_all();
  if (!node || node->bound >= incumbent_) return;
  waiting_.push_back(std::move(*node));
  std::ranges::push_heap(waiting_, std::greater(), &Node::bound);
}

void OpenNodes::hold(Worker worker, std::optional<Node> node, std::optional<Node> other) {
  const std::scoped_lock lock(guard_);
  // Here and below, what may fail for lack of memory comes first, so that no node is lost.
  keep(std::move(other));
  held_by(worker) = std::move(node);
}

std::optional<Node> OpenNodes::take(Worker worker, double cutoff) {
  std::unique_lock lock(guard_);
  if (least() >= cutoff) changed_.wait_for(lock, std::chrono::milliseconds(5));
  if (least() >= cutoff) return std::nullopt;
  std::ranges::pop_heap(waiting_, std::greater(), &Node::bound);
  held_by(worker) = std::move(waiting_.back());
  waiting_.pop_back();
  return held_by(worker);
}

void OpenNodes::release(Worker worker) {
  const std::scoped_lock lock(guard_);
  keep(held_by(worker));
  held_by(worker).reset();
}

void OpenNodes::stall(Worker worker) {
  const std::scoped_lock lock(guard_);
  stalled_.push_back(held_by(worker).value());
  held_by(worker).reset();
}

void OpenNodes::raise_bound(Worker worker, double bound) {
  const std::scoped_lock lock(guard_);
  Node& node = held_by(worker).value();
  node.bound = std::max(node.bound, bound);
}

void OpenNodes::set_incumbent(double guarantee) {
  const std::scoped_lock lock(guard_);
  incumbent_ = guarantee;
}

bool OpenNodes::begin_to_evaluate(const Point& integers) {
  const std::scoped_lock lock(guard_);
  return evaluated_.insert(integers).second;
}

bool OpenNodes::has_work(double cutoff) const {
  const std::scoped_lock lock(guard_);
  return least() < cutoff || held_[0] || held_[1];
}

double OpenNodes::least_waiting() const {
  const std::scoped_lock lock(guard_);
  return least();
}

double OpenNodes::bound() const {
  const std::scoped_lock lock(guard_);
  double bound = std::min(incumbent_, least());
  for (const std::optional<Node>& node : held_) bound = std::min(bound, node ? node->bound : infinity);
  for (const Node& node : stalled_) bound = std::min(bound, node.bound);
  return bound;
}

std::vector<Node> OpenNodes::all() const {
  const std::scoped_lock lock(guard_);
  std::vector<Node> nodes = waiting_;
  for (const std::optional<Node>& node : held_) {
    if (node) nodes.push_back(*node);
  }
  nodes.insert(nodes.end(), stalled_.begin(), stalled_.end());
  return nodes;
}

}  // namespace seawall
