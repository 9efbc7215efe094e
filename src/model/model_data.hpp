// A model as its author wrote it: in the author's units and order, with the places that messages cite.
#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "model/algebra.hpp"
#include "seawall/model.hpp"

namespace seawall {

/// Modelling tools write an absent bound as 1e20 or 1e30, and MIP solvers read it so.
inline constexpr double as_good_as_infinite = 1e20;

/// Who must respect a row.
enum class Owner : std::uint8_t { planner, adversary };

struct NameHash : std::hash<std::string_view> {
  using is_transparent = void;
};
template <class Value>
using NameMap = std::unordered_map<std::string, Value, NameHash, std::equal_to<>>;
using NameSet = std::unordered_set<std::string, NameHash, std::equal_to<>>;

/// An indicator row holds only where a binary has this value.
struct Condition {
  [[nodiscard]] bool is_met_by(double found) const { return std::round(found) == (value ? 1 : 0); }

  int column;
  bool value;
};

struct ModelRow {
  /// The condition's column must stay a column.
  void substitute(const Binding& binding);

  std::string name;
  Bilinear body;
  double lower = -infinity;
  double upper = infinity;
  Owner owner = Owner::planner;
  int line = 0;
  std::optional<Condition> condition{};
};

struct ModelData {
  static const ModelData& of(const Model& model) { return *model.data_; }
  static ModelData& of(Model& model) { return *model.data_; }

  Variable add_variable(const std::string& name, Stage stage, Domain domain, int line = 0);
  /// Handles on the variable stay good.
  void set_domain(int column, Domain domain);
  void declare_determined(int column);
  void add_row(ModelRow row);
  void set_objective(ModelRow row, bool maximize);

  /// The expression over this model's columns. Refuses a variable of another model.
  [[nodiscard]] Bilinear columns_of(const Expression& expression) const;
  [[nodiscard]] const std::string& name(int column) const { return variables[column].name(); }
  [[nodiscard]] Stage stage(int column) const { return variables[column].stage(); }
  [[nodiscard]] bool knows(std::string_view name) const {
    return column_by_name.contains(name) || folded.contains(name);
  }
  [[nodiscard]] bool holds(const ModelRow& row, Stage wanted) const;

  /// Throws InputError, citing the file and the line where there are any.
  [[noreturn]] void refuse(int line, const std::string& message) const;

  std::string file;
  std::vector<Variable> variables;
  std::vector<int> variable_lines;
  NameMap<int> column_by_name;
  /// What the file had for a constant or a range. Other tools give these values too, which are passed over.
  NameSet folded;
  /// The uncertain columns that the user says x determines.
  std::set<int> determined;
  /// Of the uncertain columns that have a nominal value. See nominal.hpp.
  std::map<int, double> nominal;
  /// Of the columns that were given one. See periods.hpp.
  std::map<int, int> periods;
  /// What `vary` has done, in words.
  std::vector<std::string> variations;
  std::vector<ModelRow> rows;
  ModelRow objective{.name = "objective", .body = {}};
  bool maximizes = false;
  std::vector<std::string> warnings;

 private:
  void check_numbers(const ModelRow& row) const;
};

/// `FILE:LINE: message`, leaving out an empty file name and a line of 0.
std::string located(const std::string& file, int line, const std::string& message);
/// Throws that as an InputError.
[[noreturn]] void refuse_at(const std::string& file, int line, const std::string& message);

/// How the warning on a model with no uncertain variable ends.
inline constexpr std::string_view nothing_is_uncertain =
    "so this is a plain MIP; name the scenario's variables with @uncertain or --uncertain, or make some of its numbers "
    "uncertain with @vary or --vary";

/// "first-stage", "uncertain" or "recourse".
std::string to_string(Stage stage);

}  // namespace seawall
