// The leaves of the tree, which together hold every decision that may beat the incumbent. Two threads may work on them.
#pragma once

#include <array>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <set>

#include "form/cut.hpp"

namespace seawall {

class OpenNodes {
 public:
  enum class Worker : std::uint8_t { leader, helper };

  /// The worker holds this node from now on. What it held must be covered by that node and the others.
  void hold(Worker worker, std::optional<Node> node, std::optional<Node> other = {});
  /// The worker holds the node of least bound from now on. Empty if none is below the cutoff, even after a moment.
  std::optional<Node> take(Worker worker, double cutoff);
  /// The worker gives its node back.
  void release(Worker worker);
  /// The worker's node goes where no one takes it again, since rounding keeps its bound from rising.
  void stall(Worker worker);
  void raise_bound(Worker worker, double bound);
  /// Nodes with this bound are forgotten from now on. It must be the guarantee that a checkpoint would keep.
  void set_incumbent(double guarantee);
  /// False if a worker has said so of these integers before.
  bool begin_to_evaluate(const Point& integers);

  /// Whether a node below the cutoff is waiting, or any is held.
  [[nodiscard]] bool has_work(double cutoff) const;
  /// Of those that are waiting.
  [[nodiscard]] double least_waiting() const;
  /// No decision costs less.
  [[nodiscard]] double bound() const;
  [[nodiscard]] std::vector<Node> all() const;

 private:
  std::optional<Node>& held_by(Worker worker) { return held_.at(static_cast<std::size_t>(worker)); }
  void keep(std::optional<Node> node);
  [[nodiscard]] double least() const { return waiting_.empty() ? infinity : waiting_.front().bound; }

  mutable std::mutex guard_;
  std::condition_variable changed_;
  /// A heap, with the least bound first.
  std::vector<Node> waiting_;
  std::array<std::optional<Node>, 2> held_;
  std::vector<Node> stalled_;
  std::set<Point> evaluated_;
  double incumbent_ = infinity;
};

}  // namespace seawall
