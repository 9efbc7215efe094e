#include "instances/sites.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "instances/random.hpp"
#include "io/encoding.hpp"
#include "io/summary_rows.hpp"
#include "io/table.hpp"
#include "io/text.hpp"
#include "model/model_data.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

// The first cell that holds text, and whether it leads the row. Further on, a word such as `average` may describe a
// site.
std::pair<std::string, bool> label_of(const TableRow& row) {
  const auto text = std::ranges::find_if(
      row.cells, [](const std::string& cell) { return !cell.empty() && !Numerals::is_number(cell); });
  if (text == row.cells.end()) return {"", false};
  return {*text, std::count_if(row.cells.begin(), text, Numerals::is_number) < 2};
}

struct SiteRows {
  /// x, y and demand. A summary may leave the coordinates blank, which gives NaN.
  std::vector<std::vector<double>> numbers;
  std::vector<std::string> labels;
  std::vector<int> lines;
  /// Whether the row begins with a word such as Total.
  std::vector<bool> is_named;
};

SiteRows site_rows(Table& table, const RowReader& body, const TableRow& headings,
                   const std::array<std::size_t, 3>& places) {
  TableRow row;
  for (RowReader rows = body; rows.next(row);) {
    for (std::size_t k = 0; k < row.cells.size(); ++k) {
      std::ranges::count(places, k) > 0 ? table.numerals.learn(row.cells[k]) : table.numerals.notice(row.cells[k]);
    }
  }
  SiteRows found;
  std::string last_label;
  for (RowReader rows = body; rows.next(row);) {
    const auto [label, leads] = label_of(row);
    const bool is_named = leads && RowLabel(label).statistic;
    const auto coordinate = [&](std::size_t place) {
      const bool holds_one = place < row.cells.size() && Numerals::is_number(row.cells[place]);
      return holds_one || !is_named ? table.number(row, headings, place) : NAN;
    };
    found.numbers.push_back({coordinate(places[0]), coordinate(places[1]), table.number(row, headings, places[2])});
    found.labels.push_back(leads ? label : "");
    found.lines.push_back(row.line);
    found.is_named.push_back(is_named);
    last_label = label;
  }
  // In the last row, the word may stand in any column.
  if (!found.labels.empty()) found.labels.back() = last_label;
  return found;
}

// There are no notes, so a row is passed over only if its label and its numbers agree that it is no site.
std::vector<Site> sites_among(const SiteRows& rows, const std::string& file, double demand_scale) {
  const auto summaries = find_summary_rows(rows.numbers, rows.labels);
  std::vector<Site> sites;
  for (std::size_t k = 0; k < rows.numbers.size(); ++k) {
    const auto summary = summaries.find(k);
    if (summary != summaries.end() && rows.is_named[k]) continue;
    if (summary != summaries.end() && summary->second.is_certain) {
      refuse_at(
          file, rows.lines[k],
          fmt::format("this row is {} of others, not a site; remove it, or label the rows site 1, site 2 and so on "
                      "if it is a site",
                      described(summary->second.statistic)));
    }
    const bool is_total = RowLabel(rows.labels[k]).statistic == Statistic::total;
    if (is_total || rows.is_named[k]) {
      refuse_at(file, rows.lines[k],
                fmt::format("this row is {} by its label, not a site; remove it, or rename it if it is a site",
                            described(is_total ? Statistic::total : Statistic::other)));
    }
    const std::vector<double>& numbers = rows.numbers[k];
    if (numbers[2] < 0) refuse_at(file, rows.lines[k], "the demand is negative; give 0 or more");
    sites.push_back({.x = numbers[0], .y = numbers[1], .demand = numbers[2] / demand_scale});
  }
  return sites;
}

}  // namespace

std::vector<Site> read_sites(const std::filesystem::path& path, const SiteColumns& columns) {
  return sites_in(read_text(path), path.string(), columns);
}

std::vector<Site> sites_in(std::string_view text, const std::string& file, const SiteColumns& columns) {
  if (!(columns.demand_scale > 0) || std::isinf(columns.demand_scale))
    throw InputError("the demand scale must be a positive number");
  const std::array names{plain_name(columns.x), plain_name(columns.y), plain_name(columns.demand)};
  Table table = read_table(text, file, names);
  const auto place_in = [](const TableRow& row, const std::string& name) {
    return static_cast<std::size_t>(std::ranges::find(row.cells, lowercase(name), lowercase) - row.cells.begin());
  };
  const auto found = [&](const TableRow& row) {
    return std::ranges::count_if(names,
                                 [&](const std::string& name) { return place_in(row, name) < row.cells.size(); });
  };
  // A title may stand above the headings.
  TableRow headings;
  RowReader body = table.rows();
  TableRow row;
  std::ptrdiff_t most = -1;
  for (RowReader rows = body; most < std::ssize(names) && rows.next(row);) {
    if (found(row) <= most) continue;
    most = found(row);
    headings = row;
    body = rows;
  }
  if (headings.cells.empty()) refuse_at(file, 1, "the table is empty; give a row of headings and a row for each site");
  for (const std::string& name : names) {
    const auto count = std::ranges::count(headings.cells, lowercase(name), lowercase);
    if (count > 1)
      refuse_at(file, headings.line, fmt::format("several columns are named {}; rename all but one", name));
    if (count == 1) continue;
    refuse_at(
        file, headings.line,
        fmt::format("there is no column {}; name the right one from among {}", name, fmt::join(headings.cells, ", ")));
  }

  const std::array places{place_in(headings, names[0]), place_in(headings, names[1]), place_in(headings, names[2])};
  std::vector<Site> sites = sites_among(site_rows(table, body, headings, places), file, columns.demand_scale);
  if (sites.empty()) refuse_at(file, headings.line, "no site follows the headings; give a row for each");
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
