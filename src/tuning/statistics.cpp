#include "tuning/statistics.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

namespace seawall {
namespace {

constexpr std::array tally_fields{
    std::pair("turns", &Tally::turns),           std::pair("effort", &Tally::effort),
    std::pair("seconds", &Tally::seconds),       std::pair("bounds", &Tally::bounds),
    std::pair("guarantees", &Tally::guarantees), std::pair("decisions", &Tally::decisions)};

}  // namespace

void Statistics::open(std::string_view technique) {
  const std::scoped_lock lock(guard_);
  tallies_.try_emplace(technique);
}

void Statistics::add(std::string_view technique, const Tally& tally) {
  const std::scoped_lock lock(guard_);
  Tally& total = tallies_[technique];
  for (const auto& [name, field] : tally_fields) total.*field += tally.*field;
}

void Statistics::write(Values& values) const {
  const std::scoped_lock lock(guard_);
  for (const auto& [technique, tally] : tallies_) {
    for (const auto& [name, field] : tally_fields) {
      if (tally.*field > 0) values.set(fmt::format("{}.{}", technique, name), tally.*field);
    }
  }
}

}  // namespace seawall
