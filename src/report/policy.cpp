#include "report/policy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/results.hpp"
#include "report/html.hpp"
#include "report/listing.hpp"

namespace seawall::report {
namespace {

std::string formula(const DecisionRule& rule) {
  constexpr std::size_t most_gains = 6;
  std::vector<Values::Entry> gains(rule.gains.begin(), rule.gains.end());
  std::ranges::stable_sort(gains, std::greater(), [](const Values::Entry& gain) { return std::abs(gain.second); });
  std::string words = number(rule.intercept);
  for (std::size_t k = 0; k < std::min(most_gains, gains.size()); ++k) {
    const auto& [name, gain] = gains[k];
    words += fmt::format(" {} {} × {}", gain < 0 ? "−" : "+", number(std::abs(gain)), text(name));
  }
  return gains.size() > most_gains ? fmt::format("{}, and {} smaller gains", words, gains.size() - most_gains) : words;
}

}  // namespace

const char* plan_of(const Result& result) { return result.policy || is_by_policy(result) ? "policy" : "decision"; }

std::string policy_in_words(const Policy& policy) {
  if (policy.is_affine()) return "each response is an affine function of what has been seen";
  if (policy.cost_to_go.empty())
    return fmt::format("the responses are listed for each of the set's {} scenarios", policy.tree.rows.size());
  return "each period's response is the best for that period and for the state that it leaves";
}

std::string policy_section(const Policy& policy) {
  std::string html =
      "<p>No response looks ahead: " + policy_in_words(policy) + ". The result file holds the whole policy.</p>";
  if (policy.rules.empty()) return html;
  const std::size_t shown = std::min(policy.rules.size(), 4 * short_list);
  std::string table = "<table>";
  for (std::size_t k = 0; k < shown; ++k) {
    table += fmt::format(R"(<tr><td class="name">{}</td><td class="name">{}</td></tr>)", text(policy.rules[k].variable),
                         formula(policy.rules[k]));
  }
  table += "</table>";
  if (shown <= short_list) return html + table;
  return fmt::format("{}<details><summary>{} of the {} rules</summary>{}</details>", html, shown, policy.rules.size(),
                     table);
}

}  // namespace seawall::report
