// The plain numbers of a model, which uncertain variables can replace.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "model/model_data.hpp"

namespace seawall {

enum class NumberKind : std::uint8_t { rhs, coefficients, costs, lower, upper };
inline constexpr std::array<const char*, 5> number_kinds{"rhs", "coefficients", "costs", "lower", "upper"};

/// Patterns, or else a whole name in which nothing is a wildcard.
struct Pick {
  std::string text;
  bool is_exact = false;
};

/// Some numbers of one kind.
class PickedNumbers {
 public:
  struct Number {
    /// -1 where the kind has none.
    int row;
    int column;
    double value;
  };

  /// In the order of the picks, and within a pattern in that of the model. Throws InputError if a pick finds nothing.
  PickedNumbers(const ModelData& model, NumberKind kind, const std::vector<Pick>& rows,
                const std::vector<Pick>& columns);

  /// Whether their rows tell them apart, and else their columns, or else both.
  [[nodiscard]] bool go_by_row() const;
  /// The row or the variable that each belongs to. If all are of one array, as `meet[3]` is of `meet`, then that is the
  /// `array`, and the words are the indices.
  struct Labels {
    std::string array;
    std::vector<std::string> words;
  };
  [[nodiscard]] Labels labels(const ModelData& model) const;
  /// Such as `meet[3].rhs`.
  [[nodiscard]] std::string name_of(const ModelData& model, const Number& number) const;
  /// Such as "3 right-hand sides, from that of meet[0] to that of meet[2]".
  [[nodiscard]] std::string in_words(const ModelData& model) const;

  /// Puts the uncertain variables from the column `first` on in their place, with the numbers as their nominal values.
  void replace(ModelData& model, int first) const;

  std::vector<Number> all;

 private:
  void add_right_side(const ModelData& model, int row);
  void add_coefficients(const ModelData& model, const std::vector<int>& rows, const std::vector<int>& columns);
  void add_bound(const ModelData& model, int column);
  void demand_certain(const ModelData& model) const;
  void replace_bound(ModelData& model, const Number& number, const Linear& value) const;
  void warn(ModelData& model) const;
  [[nodiscard]] bool are_distinct(int Number::* part) const;

  NumberKind kind_;
  std::vector<std::string> row_names_;
};

}  // namespace seawall
