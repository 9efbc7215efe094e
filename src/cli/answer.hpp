// Runs `solve` or `evaluate`, and delivers the result.
#pragma once

#include <string>

#include "cli/model_source.hpp"

namespace seawall::cli {

struct Arguments {
  ModelSource source;
  Options options;
  std::string decision;
  std::string scenario;
  std::string json;
  std::string output = "-";
  bool quiet = false;
};

void answer(const Arguments& arguments);

}  // namespace seawall::cli
