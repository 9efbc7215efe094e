#include "report/curves.hpp"

#include <fmt/format.h>

#include <span>

#include "report/figure.hpp"
#include "report/html.hpp"
#include "report/series.hpp"

namespace seawall::report {
namespace {

constexpr std::size_t most_charts = 8;
// As many as the style sheet has colours.
constexpr std::size_t most_curves = 6;

struct Curve {
  std::string style;
  std::string meaning;
  std::vector<double> values;
};

std::vector<double> values_along(const Series& series, const Values& values) {
  std::vector<double> along;
  for (const std::string& name : series.names) along.push_back(values.at(name));
  return along;
}

// Empty unless each member has a finite range.
std::vector<Interval> band_along(const Series& series, const Ranges& ranges) {
  std::vector<Interval> band;
  for (const std::string& name : series.names) {
    if (!ranges.contains(name) || !ranges.at(name).finite()) return {};
    band.push_back(ranges.at(name));
  }
  return band;
}

std::string chart(const Series& series, const std::vector<Curve>& lines, const std::vector<Interval>& band = {}) {
  std::vector<double> all;
  for (const Curve& line : lines) all.insert(all.end(), line.values.begin(), line.values.end());
  for (const auto& [lower, upper] : band) all.insert(all.end(), {lower, upper});
  const auto [least, most] = std::ranges::minmax(all);
  const bool is_whole = std::ranges::all_of(all, [](double value) { return value == std::round(value); });
  Figure plot(series.pattern + " over its index", {.lower = least, .upper = most}, is_whole ? 1 : 0);
  plot.name_across(series.indices);
  const auto extend = [&](std::string& path, std::size_t k, double value) {
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', plot.x(static_cast<double>(k)), plot.y(value));
  };
  std::string outline;
  for (std::size_t k = 0; k < band.size(); ++k) extend(outline, k, band[k].upper);
  for (std::size_t k = band.size(); k-- > 0;) extend(outline, k, band[k].lower);
  plot.add_path("band", outline);
  Keys keys;
  for (const auto& [style, meaning, values] : lines) {
    std::string path;
    for (std::size_t k = 0; k < values.size(); ++k) extend(path, k, values[k]);
    plot.add_path(style, path);
    keys.emplace_back(style, meaning);
  }
  if (!band.empty()) keys.emplace_back("band", "its range");
  return with_legend(keys, plot);
}

// Draws the first few.
template <class Item, class Draw>
std::string gallery(const std::vector<Item>& items, const Draw& draw) {
  std::string figures;
  for (const Item& item : std::span(items).first(std::min(items.size(), most_charts))) figures += draw(item);
  if (items.size() <= most_charts) return side_by_side(figures);
  return side_by_side(figures) + fmt::format(R"(<p class="soft">These are the first {} of {} charts.</p>)", most_charts,
                                             number(static_cast<double>(items.size())));
}

}  // namespace

std::string curves(const Values& values) {
  using Family = std::vector<Series>;
  std::vector<Family> families;
  std::map<std::pair<std::string, std::vector<std::string>>, std::size_t> places;
  for (Series& series : series_in(values)) {
    if (std::ranges::all_of(series.names, [&](const std::string& name) { return values.at(name) == 0; })) continue;
    const auto [place, is_new] = places.emplace(std::pair(family_of(series.names[0]), series.indices), families.size());
    if (is_new) families.emplace_back();
    families[place->second].push_back(std::move(series));
  }
  std::vector<std::span<const Series>> charts;
  for (const Family& family : families) {
    // So many rows are a matrix, such as the flows of a network, and would crowd out all else.
    if (family.size() > 4 * most_curves) continue;
    for (std::size_t k = 0; k < family.size(); k += most_curves) {
      charts.push_back(std::span(family).subspan(k, std::min(most_curves, family.size() - k)));
    }
  }
  return gallery(charts, [&](std::span<const Series> together) {
    std::vector<Curve> lines;
    for (const Series& series : together) {
      lines.push_back({.style = fmt::format("line{}", lines.size()),
                       .meaning = series.pattern,
                       .values = values_along(series, values)});
    }
    return chart(together.front(), lines);
  });
}

std::string curves_in_bands(const Values& scenario, const Ranges& ranges) {
  return gallery(series_in(scenario), [&](const Series& series) {
    return chart(series, {{.style = "line1", .meaning = series.pattern, .values = values_along(series, scenario)}},
                 band_along(series, ranges));
  });
}

std::string curves_of_both(const Values& nominal, const Values& robust) {
  if (nominal.empty() || robust.empty()) return "";
  std::vector<Series> differing = series_in(robust);
  std::erase_if(differing, [&](const Series& one) { return values_along(one, nominal) == values_along(one, robust); });
  return gallery(differing, [&](const Series& series) {
    return chart(series,
                 {{.style = "robust", .meaning = series.pattern + ", robust", .values = values_along(series, robust)},
                  {.style = "nominal", .meaning = "nominal", .values = values_along(series, nominal)}});
  });
}

}  // namespace seawall::report
