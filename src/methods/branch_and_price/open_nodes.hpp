// The leaves of the tree, which together hold every decision that may beat the incumbent. Several threads may work on
// them.
#pragma once

#include <condition_variable>
#include <map>
#include <mutex>
#include <optional>
#include <set>

#include "form/cut.hpp"

namespace seawall {

class OpenNodes {
 public:
  /// The thread holds this node from now on. What it held must be covered by that node and the others.
  void hold(int thread, std::optional<Node> node, std::optional<Node> other = {});
  /// The thread holds the node of least bound from now on. Empty if none is below the cutoff, even after a moment.
  std::optional<Node> take(int thread, double cutoff);
  /// The thread gives its node back.
  void release(int thread);
  /// The thread's node goes where no one takes it again, since rounding keeps its bound from rising.
  void stall(int thread);
  /// Nodes with this bound are forgotten from now on. It must be the guarantee that a checkpoint would keep.
  void set_incumbent(double guarantee);
  /// False if a thread has said so of these integers before.
  bool begin_to_evaluate(const Point& integers);

  /// Whether a node below the cutoff is waiting, or any is held.
  [[nodiscard]] bool has_work(double cutoff) const;
  /// Of those that are waiting.
  [[nodiscard]] double least_waiting() const;
  /// No decision costs less.
  [[nodiscard]] double bound() const;
  [[nodiscard]] std::vector<Node> all() const;

 private:
  void keep(std::optional<Node> node);
  [[nodiscard]] double least() const { return waiting_.empty() ? infinity : waiting_.front().bound; }

  mutable std::mutex guard_;
  std::condition_variable changed_;
  /// A heap, with the least bound first.
  std::vector<Node> waiting_;
  std::map<int, std::optional<Node>> held_;
  std::vector<Node> stalled_;
  std::set<Point> evaluated_;
  double incumbent_ = infinity;
};

}  // namespace seawall
