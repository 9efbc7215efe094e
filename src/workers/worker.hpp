// The workers of C&CG.
#pragma once

#include <memory>
#include <span>

#include "engine/worker_interface.hpp"
#include "workers/workspace.hpp"

namespace seawall {

/// Null where the worker does not apply.
using MakeWorker = std::unique_ptr<Worker>(Workspace& space);

/// What a worker is for.
enum class Aim : std::uint8_t { round, bound, decision, guarantee, proof };

struct WorkerEntry {
  /// As `--without` and the statistics have it.
  std::string_view name;
  MakeWorker* make = nullptr;
  Aim aim;
  /// Of the effort, beside the master's 1.
  double share;
  /// Its thread, modulo their number.
  int thread = 0;
  /// The effort that it may take before the master begins.
  double head_start = 0;
};

/// Those beside the master and the proof, which every thread has.
std::span<const WorkerEntry> all_workers();

MakeWorker make_proof, make_benders, make_relaxed_recourse, make_relaxed_copies, make_relaxed_decisions, make_lns,
    make_box_decision, make_least_squares_rule, make_sparse_rule, make_affine_rule;

}  // namespace seawall
