#include "form/blocks.hpp"

#include <map>
#include <utility>

#include "mip/partition.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

std::vector<int> later_columns(const Form& form, const Bilinear& body) {
  std::vector<int> columns;
  for (const Term& term : body.linear.terms) columns.push_back(term.column);
  for (const Product& term : body.products) columns.insert(columns.end(), {term.left, term.right});
  std::erase_if(columns, [&](int column) { return form.stage[column] == Stage::first_stage; });
  return columns;
}

// For each u and y, the number of its part. One row of the set may be left out.
std::vector<int> number_parts(const Form& form, const Row* shared = nullptr) {
  Partition partition(form.box.size());
  const auto join = [&](const Bilinear& body) {
    const std::vector<int> columns = later_columns(form, body);
    for (const int column : columns) partition.join(column, columns.front());
  };
  for (const Row& row : form.recourse) join(row.body);
  for (const Row& row : form.set) {
    if (&row != shared) join(row.body);
  }
  for (const Ball& ball : form.balls) {
    Linear all;
    ball.each_column([&](int column) { all += Linear::of(column); });
    join(all);
  }
  for (const Product& term : form.cost.products) join(Linear::of(term.left) * Linear::of(term.right));

  std::map<int, int> numbers;
  std::vector<int> part(form.box.size());
  for (const int column : form.u) {
    part[column] = numbers.try_emplace(partition.root(column), std::ssize(numbers)).first->second;
  }
  const int certain = static_cast<int>(numbers.size());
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

std::vector<int> joined(std::vector<int> first, const std::vector<int>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace

std::vector<Block> independent_blocks(const Form& form) { return split_into(form, number_parts(form)); }

bool has_several_uncertain(const std::vector<Block>& blocks) {
  return std::ranges::count_if(blocks, [](const Block& block) { return !block.u.empty(); }) > 1;
}

bool has_many_blocks(const Form& form) {
  return independent_blocks(form).size() >
         std::max(tuning::blocks::many, tuning::blocks::many_for_each_x * form.x.size());
}

Block whole_block(const Form& form) { return split_into(form, std::vector<int>(form.box.size())).front(); }

std::optional<Decomposition> Decomposition::with_shared_budget(const Form& form) {
  const auto longest = std::ranges::max_element(form.set, {}, [&](const Row& row) {
    return form.holds(row.body, Stage::first_stage) ? 0 : row.body.linear.terms.size();
  });
  if (longest == form.set.end() || longest->equation || form.holds(longest->body, Stage::first_stage))
    return std::nullopt;
  const std::vector<int> part = number_parts(form, &*longest);
  Decomposition shared(split_into(form, part));
  shared.row = static_cast<int>(longest - form.set.begin());
  for (Block& block : shared.blocks) std::erase(block.set, shared.row);
  shared.budget = range(longest->body.linear, form.box).upper;
  for (const auto& [column, coefficient] : longest->body.linear.terms) {
    const double nominal = coefficient > 0 ? form.box[column].upper : form.box[column].lower;
    shared.uses[part[column]].add(nominal - Linear::of(column), coefficient);
  }
  // A block with most of the u would be copied, and proven, once for each amount of the budget.
  const auto is_dominant = [&](const Linear& use) {
    return static_cast<double>(use.terms.size()) >
           tuning::blocks::largest_share * static_cast<double>(longest->body.linear.terms.size());
  };
  const bool splits = std::isfinite(shared.budget) && !longest->body.linear.terms.empty() &&
                      std::ranges::none_of(shared.uses, is_dominant);
  return splits ? std::optional(std::move(shared)) : std::nullopt;
}

BlockForms::BlockForms(const Form& at_x, const std::vector<Block>& blocks)
    : at_x_(&at_x), blocks_(&blocks), owners_(at_x.box.size(), -1), places_(at_x.box.size()) {
  for (int number = 0; const Block& block : blocks) {
    for (int place = 0; const int column : columns_.emplace_back(joined(block.u, block.y))) {
      owners_[column] = number;
      places_[column] = Linear::of(place++);
    }
    ++number;
  }
}

Form BlockForms::form(std::size_t number) const {
  const Block& block = (*blocks_)[number];
  Form part;
  for (const int column : columns_[number]) {
    (at_x_->stage[column] == Stage::uncertain ? part.u : part.y).push_back(static_cast<int>(part.box.size()));
    part.box.push_back(at_x_->box[column]);
    part.stage.push_back(at_x_->stage[column]);
    part.origin.push_back(at_x_->origin[column]);
    part.unit.push_back(at_x_->unit[column]);
  }
  for (const int row : block.set) part.set.push_back(at_x_->set[row]);
  for (const int row : block.recourse) part.recourse.push_back(at_x_->recourse[row]);
  part.cost = block.cost;
  part.each_body([&](Bilinear& body) { body = compose(body, places_); });
  return part;
}

Linear BlockForms::part_of(const Linear& own) const { return compose(own, places_); }

Point BlockForms::part_of(const Point& whole, std::size_t number) const {
  Point part;
  for (const int column : columns_[number]) part.push_back(whole[column]);
  return part;
}

void BlockForms::put_scenario(const Point& part, std::size_t number, Point& whole) const {
  for (std::size_t place = 0; const int column : (*blocks_)[number].u) whole[column] = part[place++];
}

std::vector<Linear> BlockForms::parts_of(const Linear& whole) const {
  std::vector<Linear> parts(blocks_->size());
  for (const auto& [column, coefficient] : whole.terms) {
    if (owners_[column] >= 0) parts[owners_[column]].add(places_[column], coefficient);
  }
  return parts;
}

}  // namespace seawall
