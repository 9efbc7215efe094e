// A model as its author wrote it: in the author's units and order, with the places that messages cite.
#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "model/algebra.hpp"
#include "seawall/model.hpp"

namespace seawall {

/// Who must respect a row.
enum class Owner : std::uint8_t { planner, adversary };

struct ModelRow {
  std::string name;
  Bilinear body;
  double lower = -infinity;
  double upper = infinity;
  Owner owner = Owner::planner;
  int line = 0;
};

struct ModelData {
  static const ModelData& of(const Model& model) { return *model.data_; }

  Variable add_variable(const std::string& name, Stage stage, Domain domain, int line = 0);
  void add_row(ModelRow row);
  void set_objective(ModelRow row, bool maximize);

  /// The expression over this model's columns. Refuses a variable of another model.
  [[nodiscard]] Bilinear columns_of(const Expression& expression) const;
  [[nodiscard]] const std::string& name(int column) const { return variables[column].name(); }
  [[nodiscard]] Stage stage(int column) const { return variables[column].stage(); }
  [[nodiscard]] bool holds(const Bilinear& body, Stage wanted) const;

  /// Throws InputError, citing the file and the line where there are any.
  [[noreturn]] void refuse(int line, const std::string& message) const;

  std::string file;
  std::vector<Variable> variables;
  std::vector<int> variable_lines;
  std::unordered_map<std::string, int> column_by_name;
  std::vector<ModelRow> rows;
  ModelRow objective{.name = "objective", .body = {}};
  bool maximizes = false;
  std::vector<std::string> warnings;

 private:
  void check_numbers(const ModelRow& row) const;
};

/// Throws InputError as `FILE:LINE: message`, leaving out an empty file name and a line of 0.
[[noreturn]] void refuse_at(const std::string& file, int line, const std::string& message);

/// "first-stage", "uncertain" or "recourse".
std::string to_string(Stage stage);

}  // namespace seawall
