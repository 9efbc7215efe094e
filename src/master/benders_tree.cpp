#include "master/benders_tree.hpp"

#include <array>
#include <utility>

#include "tuning/constants.hpp"

namespace seawall {
namespace {

bool comes_after(const Leaf& first, const Leaf& second) {
  return first.bound != second.bound ? first.bound > second.bound : first.number < second.number;
}

}  // namespace

Point BendersTree::next(const NodeCuts::Wanted& wanted) {
  const NodeCuts::Start start = cuts_->start(wanted);
  if (start == NodeCuts::Start::not_yet) return {};
  if (start == NodeCuts::Start::afresh) {
    open_ = {{}};
    node_.reset();
  }
  while (solver_->effort() < wanted.end && !solver_->only_reserve_is_left()) {
    if (!node_ && !take_best_node(wanted.cutoff)) return {};
    NodeCuts::Verdict verdict = cuts_->work_on(node_.value(), wanted);
    ++rounds_;
    rounds_in_dives_ += is_diving_ ? 1 : 0;
    if (verdict.decision) return std::move(*verdict.decision);
    if (verdict.is_closed) {
      node_.reset();
    } else if (node_.value().bound >= wanted.cutoff) {
      set_aside(std::exchange(node_, std::nullopt).value());
    } else if (verdict.column >= 0) {
      branch(std::exchange(node_, std::nullopt).value(), verdict.column, verdict.value);
    }
  }
  return {};
}

// A tree with no node left has found the model infeasible, which is for the master of copies to show.
double BendersTree::bound() const {
  const double least = std::min(
      {node_ ? node_->bound : infinity, open_.empty() ? infinity : open_.front().bound, cuts_->bound_of_closed()});
  return least < infinity ? least : -infinity;
}

void BendersTree::set_aside(Leaf leaf) {
  leaf.number = ++leaves_;
  open_.push_back(std::move(leaf));
  std::ranges::push_heap(open_, comes_after);
}

bool BendersTree::take_best_node(double cutoff) {
  if (open_.empty() || open_.front().bound >= cutoff) return false;
  std::ranges::pop_heap(open_, comes_after);
  enter(std::move(open_.back()));
  open_.pop_back();
  is_diving_ = rounds_in_dives_ <= tuning::benders::share_of_dives * rounds_;
  return true;
}

void BendersTree::enter(Leaf leaf) { cuts_->enter(node_.emplace(std::move(leaf))); }

void BendersTree::branch(Leaf parent, int column, double value) {
  const auto latest = std::ranges::find(parent.branches, column, &Branch::column);
  const Interval values = latest == parent.branches.end() ? range(form_->box[column]) : latest->values;
  std::erase_if(parent.branches, [&](const Branch& old) { return old.column == column; });
  const bool is_integer = form_->box[column].integer;
  const double below = is_integer ? std::floor(value) : value;
  const double above = is_integer ? below + 1 : value;
  std::array children{parent, std::move(parent)};
  children[0].branches.push_back({.column = column, .values = {.lower = values.lower, .upper = below}});
  children[1].branches.push_back({.column = column, .values = {.lower = above, .upper = values.upper}});
  children[0].move = {.column = column, .distance = below - value};
  children[1].move = {.column = column, .distance = above - value};
  if (above - value < tuning::benders::longest_step_up) std::swap(children[0], children[1]);
  set_aside(std::move(children[1]));
  if (is_diving_ && is_integer) {
    enter(std::move(children[0]));
  } else {
    set_aside(std::move(children[0]));
  }
}

}  // namespace seawall
