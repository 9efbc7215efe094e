#pragma once

#include <optional>

#include "adversary/adversary.hpp"
#include "model/model_data.hpp"

namespace seawall {

/// What a solve runs on. Users get the defaults; tests change them to reach every path with tiny models.
struct Engine {
  Tuning tuning{};
  std::optional<int> small_size{};
};

Result solve(const ModelData& model, const Options& options, Engine engine = {});

}  // namespace seawall
