// Shares effort between workers, or between provers. Next is always the one whose turn would end first, if each
// worked at the pace of its share. That is stride scheduling.
#pragma once

#include <optional>
#include <vector>

#include "seawall/expression.hpp"

namespace seawall {

class Scheduler {
 public:
  struct Account {
    double share = 1;
    /// The least effort that is worth a turn. Infinite while it has nothing to do, and then it saves up no credit.
    double needs = 0;
    /// The sum of each turn's effort over its share.
    double pass = 0;
  };

  struct Pick {
    std::size_t number;
    /// What it may take until another is ahead, and no less than it needs.
    double budget;
  };

  /// Empty if none has anything to do.
  [[nodiscard]] std::optional<Pick> next() const;
  /// After a turn that counts as so much effort.
  void charge(std::size_t number, double effort);

  std::vector<Account> accounts;
};

}  // namespace seawall
