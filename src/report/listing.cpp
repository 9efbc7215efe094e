#include "report/listing.hpp"

#include <fmt/format.h>

#include "report/html.hpp"

namespace seawall::report {
namespace {

using Entries = std::vector<Values::Entry>;

constexpr std::size_t short_list = 24;

std::string bar(double value, Interval reach) {
  if (!reach.finite()) return "";
  const double share = reach.width() > 0 ? std::clamp((value - reach.lower) / reach.width(), 0.0, 1.0) : 1;
  return fmt::format(
      R"(<div class="range"><span>{}</span><div class="bar"><i style="width:{:.1f}%"></i></div><span>{}</span></div>)",
      number(reach.lower), 100 * share, number(reach.upper));
}

std::string table(const Entries& entries, const Ranges& ranges) {
  // Browsers grow slow beyond this, and no one reads on.
  constexpr std::size_t most_rows = 10'000;
  std::string html =
      fmt::format(R"(<table class="{}"><tr><th>Variable</th><th class="n">Value</th>{}</tr>)",
                  ranges.empty() ? "values" : "ranges", ranges.empty() ? "" : "<th>Its range, given the decision</th>");
  for (std::size_t k = 0; k < std::min(entries.size(), most_rows); ++k) {
    const auto& [name, value] = entries[k];
    html += fmt::format(R"(<tr><td class="name">{}</td><td class="n">{}</td>{}</tr>)", text(name), number(value),
                        ranges.contains(name) ? "<td>" + bar(value, ranges.at(name)) + "</td>" : "");
  }
  html += "</table>";
  if (entries.size() > most_rows)
    html += fmt::format("<p>The result file has {} more.</p>", number(static_cast<double>(entries.size() - most_rows)));
  return html;
}

// `ship[1,2]` and `ship_1_2` are of the family `ship`.
std::vector<std::pair<std::string, Entries>> families_of(const Values& values) {
  std::vector<std::pair<std::string, Entries>> families;
  for (const Values::Entry& entry : values) {
    std::string stem = entry.first.substr(0, entry.first.find_first_of("[(0123456789", 1));
    if (stem.ends_with('_')) stem.pop_back();
    auto family = std::ranges::find(families, stem, &decltype(families)::value_type::first);
    if (family == families.end() && families.size() == short_list)
      return {{"all", Entries(values.begin(), values.end())}};
    if (family == families.end()) family = families.insert(family, {stem, {}});
    family->second.push_back(entry);
  }
  return families;
}

std::string summary(const Entries& nonzero, std::size_t count) {
  const std::string total = count == 1 ? "1 variable" : number(static_cast<double>(count)) + " variables";
  if (nonzero.empty()) return total + ", at 0";
  const auto [least, most] = std::ranges::minmax(nonzero, {}, &Values::Entry::second);
  const std::string span = least.second == most.second
                               ? "at " + number(least.second)
                               : fmt::format("from {} to {}", number(least.second), number(most.second));
  if (nonzero.size() == count) return total + ", " + span;
  return fmt::format("{}: {} {}, the rest at 0", total, number(static_cast<double>(nonzero.size())), span);
}

}  // namespace

std::string listing(const Values& values, const Ranges& ranges) {
  if (values.size() <= short_list) return table(Entries(values.begin(), values.end()), ranges);
  std::string html;
  for (const auto& [stem, entries] : families_of(values)) {
    Entries nonzero = entries;
    std::erase_if(nonzero, [](const Values::Entry& entry) { return entry.second == 0; });
    // In a scenario, a 0 may be the very harm.
    const Entries& shown = ranges.empty() ? nonzero : entries;
    const std::string title = fmt::format(R"(<b class="name">{}</b> {})", text(stem), summary(nonzero, entries.size()));
    html += shown.empty() ? R"(<p class="family">)" + title + "</p>"
                          : fmt::format("<details{}><summary>{}</summary>{}</details>",
                                        shown.size() <= short_list / 2 ? " open" : "", title, table(shown, ranges));
  }
  return html;
}

}  // namespace seawall::report
