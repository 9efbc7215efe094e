#include "report/listing.hpp"

#include <fmt/format.h>

#include "report/html.hpp"
#include "report/series.hpp"

namespace seawall::report {
namespace {

using Entries = std::vector<Values::Entry>;

std::string bar(double value, Interval reach) {
  if (!reach.finite()) return "";
  const double share = reach.width() > 0 ? std::clamp((value - reach.lower) / reach.width(), 0.0, 1.0) : 1;
  return fmt::format(
      R"(<div class="range"><span>{}</span><div class="bar"><i style="width:{:.1f}%"></i></div><span>{}</span></div>)",
      number(reach.lower), 100 * share, number(reach.upper));
}

std::string table(const Entries& entries, const Ranges& ranges) {
  const auto range_of = [&](const Values::Entry& entry) {
    return ranges.contains(entry.first) ? bar(entry.second, ranges.at(entry.first)) : "";
  };
  const bool has_ranges = std::ranges::any_of(entries, [&](const auto& entry) { return !range_of(entry).empty(); });
  std::string html = fmt::format(R"(<table class="{}"><tr><th>Variable</th><th class="n">Value</th>{}</tr>)",
                                 has_ranges ? "ranges" : "values", has_ranges ? "<th>Its range</th>" : "");
  for (std::size_t k = 0; k < std::min(entries.size(), most_rows); ++k) {
    html += fmt::format(R"(<tr><td class="name">{}</td><td class="n">{}</td>{}</tr>)", text(entries[k].first),
                        number(entries[k].second), has_ranges ? "<td>" + range_of(entries[k]) + "</td>" : "");
  }
  return html + "</table>" + beyond_most_rows(entries.size());
}

std::vector<std::pair<std::string, Entries>> families_of(const Values& values) {
  std::vector<std::pair<std::string, Entries>> families;
  for (const Values::Entry& entry : values) {
    const std::string stem = family_of(entry.first);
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

std::string beyond_most_rows(std::size_t rows) {
  if (rows <= most_rows) return "";
  return fmt::format("<p>The result file has {} more.</p>", number(static_cast<double>(rows - most_rows)));
}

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
