#include "workers/worker.hpp"

#include <array>

namespace seawall {

std::span<const WorkerEntry> all_workers() {
  using enum Aim;
  static constexpr std::array table{
      WorkerEntry{.name = "benders", .make = make_benders, .aim = bound, .share = 1, .thread = 2},
      WorkerEntry{.name = "relaxed_recourse", .make = make_relaxed_recourse, .aim = bound, .share = 1, .head_start = 5},
      WorkerEntry{.name = "relaxed_decisions", .make = make_relaxed_decisions, .aim = bound, .share = 0.25},
      WorkerEntry{.name = "lns", .make = make_lns, .aim = decision, .share = 0.25},
      WorkerEntry{.name = "box_decision", .make = make_box_decision, .aim = decision, .share = 0.5, .thread = 3},
      WorkerEntry{.name = "affine_rule", .make = make_affine_rule, .aim = guarantee, .share = 1.0 / 3, .thread = 1},
  };
  return table;
}

}  // namespace seawall
