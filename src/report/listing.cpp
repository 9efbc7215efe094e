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

}  // namespace

std::string listing(const Values& values, const Ranges& ranges) {
  if (values.size() <= short_list) return table(Entries(values.begin(), values.end()), ranges);
  std::string html;
  for (auto& [stem, entries] : families_of(values)) {
    const auto count = static_cast<double>(entries.size());
    std::erase_if(entries, [](const Values::Entry& entry) { return entry.second == 0; });
    std::string facts = fmt::format("{} variable{}", number(count), count == 1 ? "" : "s");
    if (entries.empty()) {
      html += fmt::format(R"(<p class="family"><b class="name">{}</b> {}, all 0</p>)", text(stem), facts);
      continue;
    }
    const auto [least, most] = std::ranges::minmax(entries, {}, &Values::Entry::second);
    const auto shown = static_cast<double>(entries.size());
    if (shown < count) facts += fmt::format(", of which {} not 0", number(shown));
    facts += least.second == most.second ? ": " + number(least.second)
                                         : fmt::format(": from {} to {}", number(least.second), number(most.second));
    html += fmt::format(R"(<details{}><summary><b class="name">{}</b> {}</summary>{}</details>)",
                        entries.size() <= short_list / 2 ? " open" : "", text(stem), facts, table(entries, ranges));
  }
  return html;
}

}  // namespace seawall::report
