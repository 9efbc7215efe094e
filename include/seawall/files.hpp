#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "seawall/model.hpp"
#include "seawall/result.hpp"

namespace seawall {

/// These add to a file's own lines of the same names, such as `@uncertain`. In a pattern, `*` and `?` are wildcards,
/// and all else is literal.
struct Declarations {
  std::vector<std::string> uncertain{};
  std::vector<std::string> recourse{};
  std::vector<std::string> set{};
  std::vector<std::string> robust{};
  std::vector<std::string> determined{};
  /// If this names any variables, all others that are not uncertain are recourse.
  std::vector<std::string> first_stage{};
  /// Each is a text such as `rhs meet* by 10% budget 3`.
  std::vector<std::string> vary{};
  /// Each is a number and then patterns, as in `2 demand_2 order_2`.
  std::vector<std::string> period{};
};

/// The files of an instance as idol keeps it.
struct IdolFiles {
  std::filesystem::path model;
  /// `--unc`, `--par` and `--aux`. Without the last the problem is static.
  std::filesystem::path set;
  std::filesystem::path parameters;
  std::filesystem::path stages{};
};

struct ReportOptions {
  /// By default the kind of result, and the name of the model's file.
  std::string title{};
  /// Of the objective, such as `EUR` or `$`.
  std::string unit{};
};

/// Reads an LP or MPS file, which may be gzipped. Throws InputError, with `FILE:LINE`.
Model read(const std::filesystem::path& path, const Declarations& declarations = {});
Model read_idol(const IdolFiles& files, const Declarations& declarations = {});

/// Reads the values of one stage of a model from a result file, a solver's `.sol` file or a `name,value` table.
/// A result that has no proven decision gives the values of its candidate.
Values read_values(const std::filesystem::path& path, const Model& model, Stage stage);

/// Reads the policy of a result file. Empty if the file has none.
std::optional<Policy> read_policy(const std::filesystem::path& path, const Model& model);

/// Reads a CSV file with a column for each uncertain variable. Its other columns label the rows.
ScenarioTable read_scenarios(const std::filesystem::path& path, const Model& model);

/// Reads `surge_0 = 0.5 + 0.2 open_0; surge_1 = 1`. Throws InputError.
Mapping parse_mapping(const std::string& text, const Model& model);

/// The text of an LP or a free MPS file that reads back as the same model.
std::string to_lp(const Model& model);
std::string to_mps(const Model& model);
/// Writes MPS if the name ends in `.mps` or `.mps.gz`, and otherwise LP; gzipped if it ends in `.gz`. The ending of
/// another packer, such as `.bz2`, is refused. A file that is there is replaced whole or not at all.
void write(const Model& model, const std::filesystem::path& path);

/// The text of a result file.
std::string to_json(const Result& result);
/// The text that `seawall bounds --json` writes.
std::string bounds_to_json(const std::vector<Bound>& bounds);
/// The report on a result of this model: one page that needs no network.
std::string to_html(const Model& model, const Result& result);
std::string to_html(const Model& model, const Result& result, const ReportOptions& options);

}  // namespace seawall
