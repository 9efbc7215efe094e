// Models made of parts of another. Columns keep their numbers and names.
#pragma once

#include <functional>

#include "model/model_data.hpp"
#include "seawall/result.hpp"

namespace seawall {

struct Role {
  Stage stage;
  Domain domain;
};

/// The model with each variable in a new role, and with those of its rows that pass the test, all as the planner's.
ModelData recast(const ModelData& model, const std::function<Role(const Variable&)>& role_of,
                 const std::function<bool(const ModelRow&)>& keeps);

/// The uncertain variables that the recourse or the objective holds. The others only shape the set.
std::vector<std::string> observed_names(const ModelData& model);
NameSet observed_name_set(const ModelData& model);

/// Throws InputError for a name that the model lacks.
int column_in_policy(const std::string& name, const ModelData& model);

/// The uncertain variables on which some rule of the policy has a gain, in the model's order.
std::vector<std::string> causes_of(const Policy& policy, const ModelData& model);

/// The model in which the scenario takes the place of the set. The uncertain variables that are not `given` belong to
/// the set alone, and so drop out, as recourse variables that are held at 0.
ModelData without_set(const ModelData& model, const std::vector<std::string>& given);

/// One for each row. The first row of a name keeps it, and the others get a number.
std::vector<std::string> distinct_row_names(const ModelData& model);
void make_distinct(const std::vector<std::string*>& names);

/// A variable with no value is 0, and a name that is no variable is passed over.
Point point_from(const ModelData& model, std::initializer_list<const Values*> stages);

/// Those of the values that belong to the model, and not just to a variant of it.
Values own_values(const ModelData& model, const Values& values, std::optional<Stage> only = {});

/// Whether both factors are uncertain, or neither is.
inline bool has_like_factors(const ModelData& model, const Product& term) {
  return (model.stage(term.left) == Stage::uncertain) == (model.stage(term.right) == Stage::uncertain);
}

/// Removes the products with like factors, and returns them. A u that is squared belongs to a deviation, as in
/// (y - u)^2, so all of its products go too. Any other u is a price.
std::vector<Product> take_quadratic_part(const ModelData& model, std::vector<Product>& products);

/// The objective's terms that hold only the decision, with its constant, and the others.
struct ObjectiveParts {
  explicit ObjectiveParts(const ModelData& model);

  Bilinear decided;
  Bilinear later;
};

/// `ship[Mon,York]` for `ship[York]`, and `buy[Mon]` for `buy`.
std::string indexed_by(std::string name, const std::string& label);

/// Whether it holds an uncertain or a recourse variable.
inline bool is_of_scenario(const ModelData& model, const ModelRow& row) {
  return model.holds(row, Stage::uncertain) || model.holds(row, Stage::recourse);
}

inline bool is_planners(const ModelRow& row) { return row.owner == Owner::planner; }

/// The domain of a variable that is held at one value, whatever its bounds were.
inline Domain held_at(const Variable& variable, double value) {
  return {.lower = value, .upper = value, .integer = variable.domain().integer && value == std::round(value)};
}

}  // namespace seawall
