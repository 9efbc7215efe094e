// Puts the decisions of the Benders tree to the adversary, and the pool's scenarios to that tree.
#pragma once

#include <utility>

#include "master/benders_tree.hpp"
#include "workers/worker.hpp"

namespace seawall {

class BendersWorker : public Worker {
 public:
  BendersWorker(Workspace& space, std::unique_ptr<BendersTree> tree) : space_(&space), tree_(std::move(tree)) {}

  void work(double budget) override;

 protected:
  /// Below this, a decision is worth the master's search.
  [[nodiscard]] virtual double cutoff() const = 0;
  /// Finds a scenario for a decision that the known ones do not refute.
  virtual void search(const Point& decision) = 0;

  Workspace* space_;
  std::unique_ptr<BendersTree> tree_;

 private:
  std::size_t seen_ = 0;
};

}  // namespace seawall
