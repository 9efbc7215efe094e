#pragma once

#include <optional>
#include <string>

#include "io/draft.hpp"

namespace seawall {

struct NamedText {
  std::string file;
  std::string text;
};

/// Joins idol's four files into one draft, with all stages and owners set.
Draft join_idol_files(Draft model, Draft set, const NamedText& parameters, const std::optional<NamedText>& stages);

}  // namespace seawall
