// Between a form's scaled units and the model's own.
#pragma once

#include "form/cut.hpp"
#include "form/scale.hpp"
#include "seawall/result.hpp"

namespace seawall {

class Units {
 public:
  explicit Units(const ModelData& model, const Form& form = {})
      : model_(&model),
        origins_(form.origin),
        columns_(form.unit),
        switches_(form.switches),
        cost_(form.cost_unit),
        scaled_cost_(form.cost),
        cost_sizes_(seawall::cost_sizes(form)),
        typical_gains_(seawall::typical_gains(form)) {}

  /// False until a run has a form, even if it has values from a checkpoint.
  [[nodiscard]] bool has_form() const { return !columns_.empty(); }
  [[nodiscard]] double of_cost() const { return cost_; }
  [[nodiscard]] Interval cost_sizes() const { return cost_sizes_; }
  [[nodiscard]] double typical_gains() const { return typical_gains_; }
  /// The form's own.
  [[nodiscard]] const Bilinear& scaled_cost() const { return scaled_cost_; }
  [[nodiscard]] double to_form(double cost) const { return cost / cost_; }
  [[nodiscard]] double from_form(double cost) const { return cost_ * cost; }
  [[nodiscard]] MasterState to_form(const MasterState& state) const;
  [[nodiscard]] MasterState from_form(const MasterState& state) const;
  /// Without the last digits where they are rounding, so that 33679.99999999999 reads 33680.
  [[nodiscard]] double tidy_cost(double value) const;

  [[nodiscard]] Values values_at(const Point& point, Stage stage) const;
  /// A variable with no value is 0.
  [[nodiscard]] Point point_of(std::initializer_list<const Values*> stages) const;

 private:
  const ModelData* model_;
  Point origins_;
  std::vector<double> columns_;
  std::vector<Switch> switches_;
  double cost_;
  Bilinear scaled_cost_;
  Interval cost_sizes_;
  double typical_gains_;
};

}  // namespace seawall
