// Other models that bound this one. Their first columns are its own.
#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include "form/form.hpp"
#include "model/model_data.hpp"

namespace seawall {

/// With the stages and domains of the form.
ModelData with_columns_of(const ModelData& model, const Form& form);

/// Adds a variable whose name is the stem and a number.
Linear add_column(ModelData& model, const std::string& stem, Stage stage, Domain domain, int line);

/// Moves the program's rows into the model, and adds the columns that the model lacks. The first columns of both are
/// the same. A new column is named by the stem, its kind and a number.
void append_program(ModelData& model, Program& program, Stage stage, const std::string& stem,
                    std::string_view kind = "dual");

/// The uncertain columns that the patterns name, and those that the model declares determined. Throws InputError for
/// a pattern that names none.
std::vector<int> split_columns(const ModelData& model, const std::vector<std::string>& patterns);

/// Corollary 4: the planner picks these uncertain variables. A relaxation.
ModelData split_model(const ModelData& model, const std::vector<int>& columns);

/// Proposition 1: these stages lose their integrality, except where a product or an indicator needs it.
ModelData relaxed_model(const ModelData& model, std::initializer_list<Stage> stages);

/// The response is chosen with the decision. A restriction.
ModelData static_model(const ModelData& model);

/// Gives `model` a copy of the set of `original` that nothing else sees, so that a decision must leave both with a
/// member.
void add_copy_of_set(ModelData& model, const ModelData& original);

}  // namespace seawall
