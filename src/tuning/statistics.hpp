// What each technique has taken and given, over all the threads and steps of a solve.
#pragma once

#include <map>
#include <mutex>
#include <string_view>

#include "seawall/result.hpp"

namespace seawall {

struct Tally {
  double turns = 0;
  double effort = 0;
  double seconds = 0;
  /// How often it has improved the lower bound, the guarantee and the candidate.
  double bounds = 0;
  double guarantees = 0;
  double decisions = 0;
};

class Statistics {
 public:
  /// The name must last. After this, adding to it cannot fail.
  void open(std::string_view technique);
  void add(std::string_view technique, const Tally& tally);
  /// As NAME.turns and so on, where that is not zero.
  void write(Values& values) const;

 private:
  mutable std::mutex guard_;
  std::map<std::string_view, Tally> tallies_;
};

}  // namespace seawall
