// Puts the decisions of a Benders master to the adversary, and the pool's scenarios to that master.
#pragma once

#include <utility>

#include "master/benders.hpp"
#include "workers/worker.hpp"

namespace seawall {

class BendersWorker : public Worker {
 public:
  BendersWorker(Workspace& space, std::unique_ptr<Benders> benders) : space_(&space), benders_(std::move(benders)) {}

  void work(double budget) override;

 protected:
  /// Below this, a decision is worth the master's search.
  [[nodiscard]] virtual double cutoff() const = 0;
  /// Finds a scenario for a decision that the known ones do not refute.
  virtual void search(const Point& decision) = 0;

  Workspace* space_;
  std::unique_ptr<Benders> benders_;

 private:
  std::size_t seen_ = 0;
};

}  // namespace seawall
