// The names and values in a solver's .sol file, or in a table as people and spreadsheets write it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/model_data.hpp"

namespace seawall {

struct ValueLine {
  std::string name;
  double value;
  int line;
};

struct ValueLines {
  std::vector<ValueLine> values;
  /// SCIP does.
  bool omits_zeros = false;
};

/// The model's names tell where a name ends, since one such as x[1,2] may hold the separator.
ValueLines read_value_lines(std::string_view text, const std::string& file, const ModelData& model);

}  // namespace seawall
