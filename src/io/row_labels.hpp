// What the label of a table's row says about whether the row sums up others.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace seawall {

enum class Statistic : std::uint8_t { total, average, median, minimum, maximum, other };

struct RowLabel {
  explicit RowLabel(std::string_view label);

  /// Whether it names this statistic and nothing else, as `Total` does and `total outage` does not.
  [[nodiscard]] bool is_just(Statistic wanted) const { return is_bare && statistic == wanted; }
  /// Whether the two differ only in their digits, as dates and serial numbers do.
  [[nodiscard]] bool is_in_series_with(const RowLabel& other) const;

  std::string_view text;
  /// The one that it names, in the few languages that are known.
  std::optional<Statistic> statistic;
  bool is_bare = false;
  /// Whether it is `All`, which pandas calls its margins whatever their statistic.
  bool is_margin = false;
};

}  // namespace seawall
