// What the search for a policy with binary decision rules has found so far. It takes many LPs, so each decision goes on
// from the last one's.
#pragma once

#include <map>
#include <set>

namespace seawall {

/// For each y, the u that it follows.
using Pattern = std::map<int, std::set<int>>;

/// Whether a binary y is at its upper bound: as long as the cause is at its lower one, and otherwise not.
struct BinaryRule {
  bool operator==(const BinaryRule&) const = default;

  bool is_on;
  /// A binary u, or -1 for a y that stays as it is.
  int cause = -1;
};

struct PolicyDraft {
  std::map<int, BinaryRule> rules{};
  Pattern pattern{};
  /// How often each row of the model has been missed. All bounds count as row -1.
  std::map<int, int> misses{};
};

}  // namespace seawall
