#include "form/form.hpp"

#include <utility>

#include "form/balls.hpp"
#include "form/indicators.hpp"
#include "mip/gadgets.hpp"
#include "mip/tolerances.hpp"
#include "model/model_parts.hpp"

namespace seawall {
namespace {

Domain whole(Domain domain) {
  if (!domain.integer) return domain;
  constexpr double slack = tolerance::rounding;
  return {.lower = std::ceil(domain.lower - slack), .upper = std::floor(domain.upper + slack), .integer = true};
}

}  // namespace

bool Form::holds(const Bilinear& body, Stage wanted) const {
  return body.holds([&](int column) { return stage[column] == wanted; });
}

bool Form::holds(const std::vector<Row>& rows, Stage wanted) const {
  return std::ranges::any_of(rows, [&](const Row& row) { return holds(row.body, wanted); });
}

std::vector<int> Form::integers(const std::vector<int>& columns) const {
  std::vector<int> chosen = columns;
  std::erase_if(chosen, [&](int column) { return !box[column].integer; });
  return chosen;
}

std::vector<int> Form::continuous(const std::vector<int>& columns) const {
  std::vector<int> chosen = columns;
  std::erase_if(chosen, [&](int column) { return box[column].integer; });
  return chosen;
}

std::size_t Form::size() const {
  std::size_t total = u.size() + y.size();
  for (const auto* rows : {&set, &recourse}) {
    for (const Row& row : *rows) total += 1 + row.body.linear.terms.size() + row.body.products.size();
  }
  return total;
}

Linear Form::first_stage_cost() const {
  Linear part = cost.linear;
  std::erase_if(part.terms, [&](const Term& term) { return stage[term.column] != Stage::first_stage; });
  return part;
}

std::vector<Row>& home_of(Form& form, const ModelData& model, const ModelRow& row) {
  if (row.owner == Owner::adversary) return form.set;
  return is_of_scenario(model, row) ? form.recourse : form.first_stage;
}

std::vector<Row> sides_of(const ModelRow& row, int source) {
  std::vector<Row> rows;
  const auto side = [&](double sign, double limit, bool equation) {
    Bilinear body = sign * row.body;
    body.linear.constant -= sign * limit;
    rows.push_back({.body = std::move(body), .equation = equation, .source = source});
  };
  if (std::isfinite(row.lower)) side(1, row.lower, row.lower == row.upper);
  if (std::isfinite(row.upper) && row.lower != row.upper) side(-1, row.upper, false);
  return rows;
}

Form standard_form(const ModelData& model, const Point* scenario) {
  Form form;
  for (const Variable& variable : model.variables) {
    const int column = static_cast<int>(form.box.size());
    const Stage stage = variable.stage();
    form.box.push_back(whole(variable.domain()));
    if (form.box.back().lower > form.box.back().upper) {
      model.refuse(model.variable_lines[column],
                   "no whole number lies between the bounds of the integer " + variable.name() + "; mend them");
    }
    form.stage.push_back(stage);
    if (stage == Stage::first_stage) form.x.push_back(column);
    if (stage == Stage::uncertain) form.u.push_back(column);
    if (stage == Stage::recourse) form.y.push_back(column);
  }
  form.origin.assign(form.box.size(), 0);
  form.unit.assign(form.box.size(), 1);
  for (int source = 0; const ModelRow& row : model.rows) {
    if (!row.condition && !is_fixed_ball(model, row))
      std::ranges::move(sides_of(row, source), std::back_inserter(home_of(form, model, row)));
    ++source;
  }
  if (scenario == nullptr) add_balls(form, model);
  form.cost = (model.maximizes ? -1 : 1) * model.objective.body;
  if (scenario != nullptr) {
    for (const int column : form.u) form.box[column].lower = form.box[column].upper = (*scenario)[column];
  }
  add_indicator_rows(form, model);
  if (scenario != nullptr) form.set.clear();
  return form;
}

void substitute(Form& form, const std::vector<Definition>& definitions) {
  if (definitions.empty()) return;
  Binding binding = identity(form.box.size());
  std::vector<bool> gone(form.box.size());
  for (const Definition& definition : definitions) {
    binding[definition.column] = definition.value;
    gone[definition.column] = true;
    form.definitions.push_back(definition);
  }
  const auto is_gone = [&](int column) -> bool { return gone[column]; };
  form.each_body([&](Bilinear& body) {
    if (body.holds(is_gone)) body = compose(body, binding);
  });
  for (auto* columns : {&form.x, &form.u, &form.y}) std::erase_if(*columns, is_gone);
}

Form fixed(Form form, const std::vector<int>& columns, const Point& point) {
  std::vector<Definition> definitions;
  definitions.reserve(columns.size());
  for (const int column : columns) definitions.push_back({.column = column, .value = point[column]});
  substitute(form, definitions);
  return form;
}

void remove_fixed(Form& form) {
  std::vector<Definition> definitions;
  for (const auto* columns : {&form.x, &form.u, &form.y}) {
    for (const int column : *columns) {
      const Domain& domain = form.box[column];
      if (domain.lower == domain.upper) definitions.push_back({.column = column, .value = domain.lower});
    }
  }
  substitute(form, definitions);
}

void relax_integers(Form& form, const std::vector<int>& columns) {
  const Box old = form.box;
  for (const int column : columns) form.box[column].integer = false;
  form.each_body([&](const Bilinear& body) {
    for (const auto& [left, right, coefficient] : body.products) {
      const int kept = old[left].integer ? left : right;
      if (!form.box[left].integer && !form.box[right].integer) form.box[kept].integer = old[kept].integer;
    }
  });
}

std::vector<Row> inequalities(const std::vector<Row>& rows) {
  std::vector<Row> sides;
  for (const Row& row : rows) {
    sides.push_back({.body = row.body, .source = row.source, .unit = row.unit});
    if (row.equation) sides.push_back({.body = -1 * row.body, .source = row.source, .unit = row.unit});
  }
  return sides;
}

void add_variables(Program& program, const Form& form, const std::vector<int>& columns, Binding& binding) {
  for (const int column : columns) binding[column] = program.add_variable(form.box[column]);
  resolve(form, binding);
}

void resolve(const Form& form, Binding& binding) {
  for (auto last = form.definitions.rbegin(); last != form.definitions.rend(); ++last) {
    binding[last->column] = compose(last->value, binding);
  }
}

void resolve(const Form& form, Point& point) {
  for (auto last = form.definitions.rbegin(); last != form.definitions.rend(); ++last) {
    point[last->column] = last->value.at(point);
  }
}

void round_into_box(const Form& form, Point& point) {
  for (const auto* columns : {&form.x, &form.y}) {
    for (const int column : *columns) {
      const Domain& domain = form.box[column];
      point[column] =
          std::clamp(domain.integer ? std::round(point[column]) : point[column], domain.lower, domain.upper);
    }
  }
}

Linear embed(Program& program, const Bilinear& body, const Binding& binding) {
  return linearize(program, compose(body, binding));
}

Linear embed_or_relax(Program& program, const Bilinear& body, const Binding& binding) {
  Bilinear exact = compose(body, binding);
  Bilinear relaxed;
  std::erase_if(exact.products, [&](const Product& term) {
    const Domain& left = program.columns[term.left];
    const Domain& right = program.columns[term.right];
    if ((left.integer || right.integer) && range(left).finite() && range(right).finite()) return false;
    relaxed.products.push_back(term);
    return true;
  });
  return linearize(program, exact) + envelop(program, relaxed);
}

std::vector<int> add_rows(Program& program, const std::vector<Row>& rows, const Binding& binding) {
  std::vector<int> numbers;
  numbers.reserve(rows.size());
  for (const Row& row : rows) {
    numbers.push_back(program.require({.body = embed(program, row.body, binding), .equation = row.equation}));
  }
  return numbers;
}

Subproblem::Subproblem(const Form& form, std::initializer_list<const std::vector<int>*> columns,
                       std::initializer_list<const std::vector<Row>*> rows)
    : binding(form.box.size()) {
  for (const auto* some : columns) add_variables(program, form, *some, binding);
  for (const auto* some : rows) add_rows(program, *some, binding);
}

}  // namespace seawall
