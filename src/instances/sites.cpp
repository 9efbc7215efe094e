#include "instances/sites.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "instances/random.hpp"
#include "instances/summary_rows.hpp"
#include "io/encoding.hpp"
#include "io/table.hpp"
#include "io/text.hpp"
#include "model/model_data.hpp"
#include "seawall/error.hpp"

namespace seawall {

std::vector<Site> read_sites(const std::filesystem::path& path, const SiteColumns& columns) {
  return sites_in(read_text(path), path.string(), columns);
}

std::vector<Site> sites_in(std::string_view text, const std::string& file, const SiteColumns& columns) {
  if (!(columns.demand_scale > 0) || std::isinf(columns.demand_scale))
    throw InputError("the demand scale must be a positive number");
  const std::array names{columns.x, columns.y, columns.demand};
  Table table = read_table(text, file, names);
  const auto place_in = [](const TableRow& row, const std::string& name) {
    return static_cast<std::size_t>(std::ranges::find(row.cells, lowercase(name), lowercase) - row.cells.begin());
  };
  const auto found = [&](const TableRow& row) {
    return std::ranges::count_if(names,
                                 [&](const std::string& name) { return place_in(row, name) < row.cells.size(); });
  };
  // A title may stand above the headings.
  const auto headings = std::ranges::max_element(table.rows, {}, found);
  if (headings == table.rows.end())
    refuse_at(file, 1, "the table is empty; give a row of headings and a row for each site");
  for (const std::string& name : names) {
    const auto count = std::ranges::count(headings->cells, lowercase(name), lowercase);
    if (count > 1)
      refuse_at(file, headings->line, fmt::format("several columns are named {}; rename all but one", name));
    if (count == 1) continue;
    refuse_at(
        file, headings->line,
        fmt::format("there is no column {}; name the right one from among {}", name, fmt::join(headings->cells, ", ")));
  }

  const std::array places{place_in(*headings, names[0]), place_in(*headings, names[1]), place_in(*headings, names[2])};
  const std::span body(headings + 1, table.rows.end());
  for (const TableRow& row : body) {
    for (std::size_t k = 0; k < row.cells.size(); ++k) {
      std::ranges::count(places, k) > 0 ? table.numerals.learn(row.cells[k]) : table.numerals.notice(row.cells[k]);
    }
  }
  std::vector<SiteRow> rows;
  for (const TableRow& row : body) {
    const auto number = [&](std::size_t place) {
      const bool holds_one = place < row.cells.size() && Numerals::is_number(row.cells[place]);
      return holds_one || !has_summary_label(row) ? table.number(row, *headings, place) : NAN;
    };
    rows.push_back({.row = &row, .numbers = {number(places[0]), number(places[1]), number(places[2])}});
  }
  drop_summaries(rows, file);

  std::vector<Site> sites;
  for (const auto& [row, numbers] : rows) {
    const auto [x, y, demand] = numbers;
    if (demand < 0) refuse_at(file, row->line, "the demand is negative; give 0 or more");
    sites.push_back({.x = x, .y = y, .demand = demand / columns.demand_scale});
  }
  if (sites.empty()) refuse_at(file, headings->line, "no site follows the headings; give a row for each");
  return sites;
}

std::vector<Site> random_sites(int count, std::uint32_t seed) {
  if (count < 1) throw InputError("the number of sites must be 1 or more");
  // Another stream than that of the costs, which take the same seed.
  Random random(~seed);
  constexpr double area_of_a_site = 20;
  const double height = std::sqrt(area_of_a_site * count / 2);
  std::vector<Site> sites(count);
  for (Site& site : sites) {
    site.x = random.between(0, 2 * height);
    site.y = random.between(0, height);
    // Many small markets and a few large ones.
    site.demand = std::round(10 * std::exp(random.between(std::log(12.0), std::log(180.0)))) / 10;
  }
  return sites;
}

}  // namespace seawall
