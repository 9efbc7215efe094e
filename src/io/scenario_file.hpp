// A table of scenarios, as spreadsheets save it.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "model/model_data.hpp"

namespace seawall {

/// What `read_scenarios` makes of a file's text. The notes say which columns and rows are not scenario data.
/// `rest` has the values for columns that are missing, and for cells that are empty.
ScenarioTable scenarios_in(std::string_view text, const std::string& file, const ModelData& model,
                           std::vector<std::string>& notes, const Values& rest = {});
std::string quoted_cell(std::string_view text);
/// As a CSV file that reads back as the same table, with numbered rows.
std::string to_csv(const ScenarioTable& table);

/// The places of the rows that sum up others, and so are no scenarios. Notes tell of them, and of those in doubt.
/// `about` makes a message out of a row's place and what is said of it. Throws InputError for a total that is wrong.
std::vector<std::size_t> summaries_among(const ScenarioTable& table,
                                         const std::function<std::string(std::size_t, const std::string&)>& about,
                                         std::vector<std::string>& notes);

}  // namespace seawall
