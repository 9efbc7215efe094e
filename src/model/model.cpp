#include "seawall/model.hpp"

#include <fmt/format.h>

#include <utility>

#include "model/model_data.hpp"
#include "model/periods.hpp"

namespace seawall {
namespace {

std::vector<Variable> add_array(ModelData& data, const std::string& name, int count, Stage stage, Domain domain) {
  if (count < 0) data.refuse(0, fmt::format("{} cannot have {} variables; give a count of 0 or more", name, count));
  std::vector<Variable> array;
  array.reserve(count);
  for (int k = 0; k < count; ++k) array.push_back(data.add_variable(fmt::format("{}[{}]", name, k), stage, domain));
  return array;
}

void add_row(ModelData& data, const Constraint& row, const std::string& name, Owner owner) {
  data.add_row(
      {.name = name, .body = data.columns_of(row.body), .lower = row.lower, .upper = row.upper, .owner = owner});
}

}  // namespace

Model::Model() : data_(std::make_unique<ModelData>()) {}
Model::Model(ModelData data) : data_(std::make_unique<ModelData>(std::move(data))) {}
Model::Model(const Model& other) : data_(std::make_unique<ModelData>(*other.data_)), expectation_(other.expectation_) {}
Model::Model(Model&& other) noexcept = default;
Model& Model::operator=(Model&& other) noexcept = default;
Model::~Model() = default;

Model& Model::operator=(const Model& other) {
  if (this != &other) *this = Model(other);
  return *this;
}

ModelData& Model::changeable() {
  if (expectation_)
    data_->refuse(0, "a model of an expectation cannot be changed; change the one from which it was made");
  return *data_;
}

Variable Model::first_stage(const std::string& name, Domain domain) {
  return changeable().add_variable(name, Stage::first_stage, domain);
}

Variable Model::uncertain(const std::string& name, Domain domain) {
  return changeable().add_variable(name, Stage::uncertain, domain);
}

Variable Model::recourse(const std::string& name, Domain domain) {
  return changeable().add_variable(name, Stage::recourse, domain);
}

std::vector<Variable> Model::first_stage(const std::string& name, int count, Domain domain) {
  return add_array(changeable(), name, count, Stage::first_stage, domain);
}

std::vector<Variable> Model::uncertain(const std::string& name, int count, Domain domain) {
  return add_array(changeable(), name, count, Stage::uncertain, domain);
}

std::vector<Variable> Model::recourse(const std::string& name, int count, Domain domain) {
  return add_array(changeable(), name, count, Stage::recourse, domain);
}

void Model::uncertainty(const Constraint& row, const std::string& name) {
  add_row(changeable(), row, name, Owner::adversary);
}

void Model::require(const Constraint& row, const std::string& name) {
  add_row(changeable(), row, name, Owner::planner);
}

void Model::determined(const Variable& variable) {
  changeable().declare_determined(data_->columns_of(variable).linear.terms.front().column);
}

void Model::period(int number, const std::vector<Variable>& variables) {
  for (const Variable& variable : variables)
    declare_period(changeable(), data_->columns_of(variable).linear.terms.front().column, number);
}

void Model::minimize(const Expression& objective) {
  changeable().set_objective({.name = "objective", .body = data_->columns_of(objective)}, false);
}

void Model::maximize(const Expression& objective) {
  changeable().set_objective({.name = "objective", .body = data_->columns_of(objective)}, true);
}

const std::vector<Variable>& Model::variables() const { return data_->variables; }

}  // namespace seawall
