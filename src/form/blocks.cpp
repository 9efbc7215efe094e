#include "form/blocks.hpp"

#include <map>
#include <utility>

#include "form/partition.hpp"

namespace seawall {
namespace {

std::vector<int> later_columns(const Form& form, const Bilinear& body) {
  std::vector<int> columns;
  for (const Term& term : body.linear.terms) columns.push_back(term.column);
  for (const Product& term : body.products) columns.insert(columns.end(), {term.left, term.right});
  std::erase_if(columns, [&](int column) { return form.stage[column] == Stage::first_stage; });
  return columns;
}

// For each u and y, the number of its part.
std::vector<int> number_parts(const Form& form) {
  // Each part's form is as wide as the whole.
  constexpr int most_parts = 200;
  Partition partition(form.box.size());
  const auto join = [&](const Bilinear& body) {
    const std::vector<int> columns = later_columns(form, body);
    for (const int column : columns) partition.join(column, columns.front());
  };
  for (const Row& row : form.recourse) join(row.body);
  for (const Row& row : form.set) join(row.body);
  for (const Product& term : form.cost.products) join(Linear::of(term.left) * Linear::of(term.right));

  std::map<int, int> numbers;
  std::vector<int> part(form.box.size());
  for (const int column : form.u) {
    part[column] = numbers.try_emplace(partition.root(column), std::ssize(numbers) % most_parts).first->second;
  }
  const int certain = std::min(static_cast<int>(numbers.size()), most_parts);
  for (const int column : form.y) part[column] = numbers.try_emplace(partition.root(column), certain).first->second;
  return part;
}

std::vector<Block> split_into(const Form& form, const std::vector<int>& part) {
  std::vector<Block> blocks(part.empty() ? 1 : std::ranges::max(part) + 1);
  const auto home = [&](const std::vector<int>& columns) -> Block& {
    return blocks[columns.empty() ? 0 : part[columns.front()]];
  };
  for (const int column : form.u) home({column}).u.push_back(column);
  for (const int column : form.y) home({column}).y.push_back(column);
  for (int number = 0; const Row& row : form.recourse) home(later_columns(form, row.body)).recourse.push_back(number++);
  for (int number = 0; const Row& row : form.set) home(later_columns(form, row.body)).set.push_back(number++);
  for (const Term& term : form.cost.linear.terms) {
    if (form.stage[term.column] != Stage::first_stage) home({term.column}).cost.linear.terms.push_back(term);
  }
  for (const Product& term : form.cost.products) {
    home({form.stage[term.left] == Stage::uncertain ? term.left : term.right}).cost.products.push_back(term);
  }
  return blocks;
}

}  // namespace

std::vector<Block> independent_blocks(const Form& form) { return split_into(form, number_parts(form)); }

Block whole_block(const Form& form) { return split_into(form, std::vector<int>(form.box.size())).front(); }

Form form_of(const Form& at_x, const Block& block) {
  Form form;
  form.box = at_x.box;
  form.stage = at_x.stage;
  form.origin = at_x.origin;
  form.unit = at_x.unit;
  form.u = block.u;
  form.y = block.y;
  for (const int number : block.set) form.set.push_back(at_x.set[number]);
  for (const int number : block.recourse) form.recourse.push_back(at_x.recourse[number]);
  form.cost = block.cost;
  return form;
}

}  // namespace seawall
