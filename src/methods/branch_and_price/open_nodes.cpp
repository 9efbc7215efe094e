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

void OpenNodes::hold(int thread, std::optional<Node> node, std::optional<Node> other) {
  const std::scoped_lock lock(guard_);
  // Here and below, what may fail for lack of memory comes first, so that no node is lost.
  std::optional<Node>& held = held_[thread];
  keep(std::move(other));
  held = std::move(node);
}

std::optional<Node> OpenNodes::take(int thread, double cutoff) {
  std::unique_lock lock(guard_);
  if (least() >= cutoff) changed_.wait_for(lock, std::chrono::milliseconds(5));
  if (least() >= cutoff) return std::nullopt;
  std::optional<Node>& held = held_[thread];
  std::ranges::pop_heap(waiting_, std::greater(), &Node::bound);
  held = std::move(waiting_.back());
  waiting_.pop_back();
  return held;
}

void OpenNodes::release(int thread) {
  const std::scoped_lock lock(guard_);
  if (!held_.contains(thread)) return;
  keep(held_[thread]);
  held_[thread].reset();
}

void OpenNodes::stall(int thread) {
  const std::scoped_lock lock(guard_);
  stalled_.push_back(held_[thread].value());
  held_[thread].reset();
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
  return least() < cutoff || std::ranges::any_of(held_, [](const auto& held) { return held.second.has_value(); });
}

double OpenNodes::least_waiting() const {
  const std::scoped_lock lock(guard_);
  return least();
}

double OpenNodes::bound() const {
  const std::scoped_lock lock(guard_);
  double bound = std::min(incumbent_, least());
  for (const auto& [thread, node] : held_) bound = std::min(bound, node ? node->bound : infinity);
  for (const Node& node : stalled_) bound = std::min(bound, node.bound);
  return bound;
}

std::vector<Node> OpenNodes::all() const {
  const std::scoped_lock lock(guard_);
  std::vector<Node> nodes = waiting_;
  for (const auto& [thread, node] : held_) {
    if (node) nodes.push_back(*node);
  }
  nodes.insert(nodes.end(), stalled_.begin(), stalled_.end());
  return nodes;
}

}  // namespace seawall
