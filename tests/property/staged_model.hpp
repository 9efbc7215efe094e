// Small random models with periods, as plain numbers, and the tree of all their vertex paths.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "seawall/seawall.hpp"

namespace tiny {

enum class StagedSet : std::uint8_t { box, each_period, overall, binary, integer, protected_binary, ball, ramps };
inline constexpr int staged_sets = 8;

class StagedModel {
 public:
  using Path = std::vector<double>;

  StagedModel(StagedSet set, bool has_setups, std::uint32_t seed);

  /// Raises all costs, and adds the constant that brings this optimum to 0.
  void make_cost_cancel(double optimum);

  /// With `other_units`, each continuous column and each row is multiplied by a power of ten.
  [[nodiscard]] seawall::Model model(bool other_units) const;
  /// The least worst cost over the tree of all vertex paths. Empty if that is infeasible.
  [[nodiscard]] std::optional<double> tree_value() const;
  /// Whether that is the optimum. Otherwise it is a lower bound.
  [[nodiscard]] bool tree_is_exact() const;

  /// Those of the decision's set, and for a convex set some points between them. Each has a value for every column.
  [[nodiscard]] std::vector<Path> paths(const seawall::Values& decision) const;
  [[nodiscard]] seawall::Values history(const Path& path, int period, bool other_units) const;
  /// The cost of a result's values. Infinite if they miss a row or a bound.
  [[nodiscard]] double cost_of(const seawall::Result& run, bool other_units) const;

  int periods;
  bool maximizes;

 private:
  struct Column {
    seawall::Stage stage;
    int period;
    seawall::Domain domain;
    double unit;
  };
  /// A factor of -1 stands for 1.
  struct Entry {
    double coefficient;
    int column = -1;
    int factor = -1;
  };
  /// The sum of the entries is at least 0, or equals it.
  struct Sum {
    std::vector<Entry> entries;
    bool is_equation = false;
    double unit = 1;
  };

  [[nodiscard]] static std::string name(int column) { return "v" + std::to_string(column); }
  [[nodiscard]] static double value_of(const Sum& sum, const Path& point);
  [[nodiscard]] static seawall::Expression written(const Sum& sum, const std::vector<seawall::Expression>& columns);
  [[nodiscard]] std::vector<Path> vertex_paths(double protection) const;
  [[nodiscard]] std::optional<double> tree_value(double protection) const;

  StagedSet set_;
  bool has_setups_;
  std::vector<Column> columns_;
  std::vector<int> uncertain_;
  /// A binary decision that lowers the budget, in a protected set.
  int guard_ = -1;
  std::vector<Sum> rows_;
  std::vector<Sum> set_rows_;
  Sum cost_;
};

}  // namespace tiny
