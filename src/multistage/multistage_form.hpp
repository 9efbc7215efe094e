// A form whose columns, rows and costs are sorted into periods.
#pragma once

#include "form/form.hpp"
#include "model/model_data.hpp"

namespace seawall {

/// Its u are seen, and then its y are chosen.
struct Period {
  /// As the model counts it.
  int number = 0;
  std::vector<int> u{};
  /// In the first period, the x too.
  std::vector<int> y{};
  /// The rows and the terms whose latest column is of this period.
  std::vector<Row> rows{};
  Bilinear cost{};
};

struct MultistageForm {
  MultistageForm(Form whole, const ModelData& model);

  [[nodiscard]] int count() const { return static_cast<int>(periods.size()); }
  /// The place of the body's latest column.
  [[nodiscard]] int latest(const Bilinear& body) const;

  /// In the model's units, what these are in the form's. The constant is that at the model's zero.
  [[nodiscard]] Linear in_model(const Linear& expression) const;
  [[nodiscard]] Linear in_form(const Linear& expression) const;
  /// The column's value in the model's units, as an expression in the form's.
  [[nodiscard]] Linear value_of(int column) const { return in_form(Linear::of(column)); }

  Form form;
  /// The first is that of the decision. Only those that have a variable follow.
  std::vector<Period> periods;
  /// For each column, the place of its period. That of a u which is never seen lies beyond them all.
  std::vector<int> place;
};

/// By the names of its columns, without its constant.
Values coefficients_of(const Linear& expression, const ModelData& model);
/// Throws InputError for a name that the model lacks.
Linear sum_of(const Values& coefficients, const ModelData& model);

}  // namespace seawall
