// Column-and-constraint generation. The master's round, the proof and the other workers take turns until the gap is
// closed, and effort goes to the side of the gap that is open.
//
//     master  ->  search  ->  a scenario refutes x  ->  cut  ->  master
//                        \->  x survives  ->  provers  ->  a guarantee, or a scenario after all
#pragma once

#include "workers/master_worker.hpp"

namespace seawall {

struct CcgStart {
  /// As in MasterWorker.
  int search = 0;
  /// A decision of the user's, to search and prove before any other.
  Point initial{};
  /// A decision to examine before the master is asked for one.
  std::optional<Proposal> first{};
};

/// Throws Stopped at the time limit. The board has all that is known, and the master's cuts too.
Status solve_by_ccg(const Form& form, Context& context, const CcgStart& start = {});

/// All that `--without` knows.
std::vector<std::string_view> all_techniques();

}  // namespace seawall
