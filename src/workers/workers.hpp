// The workers of one thread, and whose turn it is. Effort goes to the side of the gap that is open.
#pragma once

#include "engine/scheduler.hpp"
#include "workers/master_worker.hpp"

namespace seawall {

class Workers {
 public:
  struct Next {
    Scheduler::Pick pick;
    Aim aim;
  };

  /// The master, the proof, and those of the table that apply and fall to this one of so many threads.
  Workers(Workspace& space, MasterWorker& master, int threads);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers() { space_->solver.reserve(0); }

  Next next();
  void take_turn(const Next& next);

 private:
  struct Member {
    WorkerEntry entry;
    Worker* worker;
  };

  void enrol(const WorkerEntry& entry, Worker& worker);
  [[nodiscard]] double share_of(const WorkerEntry& entry) const;
  [[nodiscard]] double share_of_proof() const;

  Workspace* space_;
  /// The seconds at the end of a time limit that go to guarantees.
  double reserve_;
  /// Of the shares of all but the master and the proof.
  double boost_;
  std::vector<std::unique_ptr<Worker>> owned_;
  /// In the order of the scheduler's accounts.
  std::vector<Member> members_;
  Scheduler scheduler_;
};

}  // namespace seawall
