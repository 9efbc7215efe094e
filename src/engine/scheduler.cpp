#include "engine/scheduler.hpp"

#include <algorithm>

namespace seawall {
namespace {

double end_of_turn(const Scheduler::Account& account) { return account.pass + account.needs / account.share; }

}  // namespace

std::optional<Scheduler::Pick> Scheduler::next() const {
  const auto first = std::ranges::min_element(accounts, {}, end_of_turn);
  if (first == accounts.end() || first->needs == infinity) return std::nullopt;
  double second = infinity;
  for (const Account& other : accounts) second = &other == &*first ? second : std::min(second, end_of_turn(other));
  return Pick{.number = static_cast<std::size_t>(first - accounts.begin()),
              .budget = std::max(first->needs, (second - first->pass) * first->share)};
}

void Scheduler::charge(std::size_t number, double effort) {
  Account& account = accounts[number];
  for (Account& idle : accounts) {
    if (idle.needs == infinity) idle.pass = std::max(idle.pass, end_of_turn(account));
  }
  account.pass += effort / account.share;
}

}  // namespace seawall
