#include "instances/summary_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>

#include "io/text.hpp"
#include "model/model_data.hpp"

namespace seawall {
namespace {

enum class Summary : std::uint8_t { total, average, median, minimum, maximum, other };

std::optional<Summary> summary_named(std::string_view cell) {
  static const NameMap<Summary> labels = [] {
    NameMap<Summary> table;
    const auto add = [&](Summary summary, std::string_view words) {
      for (const std::string_view word : words_of(words)) table.emplace(word, summary);
    };
    add(Summary::total, "total totals subtotal sum summe gesamt somme totale totaal suma summa 合计");
    add(Summary::average, "average averages avg mean mittelwert durchschnitt moyenne promedio gemiddelde 平均");
    add(Summary::median, "median");
    add(Summary::minimum, "min minimum");
    add(Summary::maximum, "max maximum");
    add(Summary::other, "count std stdev stddev deviation variance");
    return table;
  }();
  std::string text = lowercase(cell);
  std::ranges::replace_if(
      text, [](char letter) { return std::string_view(":.()").find(letter) != std::string::npos; }, ' ');
  const std::vector<std::string_view> words = words_of(text);
  for (const std::string_view word : words) {
    // `North total` is a label, and `Max Meadows` a town.
    const auto label = labels.find(word);
    if (label != labels.end() && (words.size() == 1 || (word.size() > 3 && word != "count"))) return label->second;
  }
  return std::nullopt;
}

// In a later cell, a word such as `average` may describe a site.
std::optional<Summary> label_of(const TableRow& row) {
  const auto text = std::ranges::find_if(
      row.cells, [](const std::string& cell) { return !cell.empty() && !Numerals::is_number(cell); });
  const bool leads = std::count_if(row.cells.begin(), text, Numerals::is_number) < 2;
  return text != row.cells.end() && leads ? summary_named(*text) : std::nullopt;
}

// Each column of some sites, sorted.
class SiteStatistics {
 public:
  explicit SiteStatistics(std::span<const SiteRow> sites) {
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      for (const SiteRow& site : sites) columns_.at(k).push_back(site.numbers.at(k));
      std::ranges::sort(columns_.at(k));
      sums_.at(k) = std::reduce(columns_.at(k).begin(), columns_.at(k).end());
    }
  }

  /// A spreadsheet may leave the coordinates blank.
  [[nodiscard]] bool give(Summary summary, const SiteRow& row) const {
    const auto agrees = [&](std::size_t k) { return give(summary, k, row.numbers.at(k)); };
    return agrees(2) && (agrees(0) || std::isnan(row.numbers[0])) && (agrees(1) || std::isnan(row.numbers[1]));
  }

  [[nodiscard]] bool demands_differ() const { return !columns_[2].empty() && columns_[2].front() < columns_[2].back(); }

 private:
  [[nodiscard]] bool give(Summary summary, std::size_t k, double value) const {
    const std::vector<double>& column = columns_.at(k);
    const std::size_t count = column.size();
    if (count < 2) return false;
    const std::array statistics{sums_.at(k),
                                sums_.at(k) / static_cast<double>(count),
                                (column[(count - 1) / 2] + column[count / 2]) / 2,
                                column.front(),
                                column.back(),
                                static_cast<double>(NAN)};
    // An average is shown rounded.
    const double rounding = summary == Summary::average ? 5e-3 * (column.back() - column.front()) : 0;
    return std::abs(statistics.at(static_cast<std::size_t>(summary)) - value) <= rounding + 1e-6 * std::abs(value);
  }

  std::array<std::vector<double>, 3> columns_;
  std::array<double, 3> sums_{};
};

// With no label in front, only the last row is in doubt.
void check_last(const std::vector<SiteRow>& sites, const std::string& file) {
  const SiteRow& last = sites.back();
  const auto says = [&](Summary summary) {
    return std::ranges::any_of(last.row->cells,
                               [&](const std::string& cell) { return summary_named(cell) == summary; });
  };
  const SiteStatistics above({sites.begin(), sites.end() - 1});
  const bool many = sites.size() > 3;
  const bool total = says(Summary::total) || (many && last.numbers[2] > 0 && above.give(Summary::total, last));
  const bool average =
      (says(Summary::average) || (many && above.demands_differ())) && above.give(Summary::average, last);
  if (!total && !average) return;
  refuse_at(file, last.row->line,
            fmt::format("this row is {} of those above, not a site; remove it, or move it up if it is a site",
                        total ? "a total" : "an average"));
}

}  // namespace

bool has_summary_label(const TableRow& row) { return label_of(row).has_value(); }

void drop_summaries(std::vector<SiteRow>& rows, const std::string& file) {
  const auto labelled = std::ranges::stable_partition(rows, [](const SiteRow& row) { return !label_of(*row.row); });
  const SiteStatistics sites({rows.begin(), labelled.begin()});
  for (const SiteRow& row : labelled) {
    const Summary summary = label_of(*row.row).value_or(Summary::other);
    if (sites.give(summary, row)) continue;
    refuse_at(file, row.row->line,
              fmt::format("this row is a {} by its label, not a site; remove it, or rename it if it is a site",
                          summary == Summary::total ? "total" : "summary"));
  }
  rows.erase(labelled.begin(), labelled.end());
  if (!rows.empty()) check_last(rows, file);
}

}  // namespace seawall
