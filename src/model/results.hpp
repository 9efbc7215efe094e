// What all tasks say of their results in the same way.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "seawall/result.hpp"

namespace seawall {

inline double gap_between(double objective, double bound) {
  return std::abs(objective - bound) / std::max(1.0, std::abs(objective));
}

inline bool was_cut_short(const Result& result) {
  return result.status == Status::time_limit || result.status == Status::interrupted;
}

/// For notes and assumptions, which stand once each.
inline void add_new(std::vector<std::string>& list, const std::vector<std::string>& more) {
  for (const std::string& item : more) {
    if (std::ranges::count(list, item) == 0) list.push_back(item);
  }
}

/// The question that a result answers.
enum class Question : std::uint8_t { robust_plan, plain_mip, worst_case, best_response, best_responses };

/// What the result has as its `algorithm`. A robust plan has the name of its method there.
inline const char* name_of(Question question) {
  constexpr std::array names{"", "plain MIP", "worst case", "best response", "best responses"};
  return names.at(static_cast<std::size_t>(question));
}

/// How that name ends where a policy has given the responses.
inline constexpr const char* by_policy = ", by the policy";

inline bool is_by_policy(const Result& result) { return result.algorithm.ends_with(by_policy); }

/// A stored result has only that name to tell it by.
inline Question question_of(const Result& result) {
  using enum Question;
  // After a comma comes how it was answered.
  const std::string_view name = std::string_view(result.algorithm).substr(0, result.algorithm.find(','));
  for (const Question question : {plain_mip, worst_case, best_response, best_responses}) {
    if (name == name_of(question)) return question;
  }
  return robust_plan;
}

}  // namespace seawall
