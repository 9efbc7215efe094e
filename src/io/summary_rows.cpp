#include "io/summary_rows.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "io/row_statistics.hpp"

namespace seawall {
namespace {

// The chances of a coincidence below which a row is in doubt, and below which it is a summary.
constexpr double unlikely = 0.05;
constexpr double no_coincidence = 1e-3;
// As many as a spreadsheet's outline has.
constexpr std::size_t most_levels = 8;

class SummaryFinder {
 public:
  SummaryFinder(std::span<const std::vector<double>> rows, std::span<const std::string> labels)
      : rows_(rows), labels_(labels.begin(), labels.end()), statistics_(rows) {}

  std::map<std::size_t, SummaryRow> find() {
    try_layouts();
    judge_grand_totals();
    return std::move(found_);
  }

 private:
  struct Match : Agreement {
    std::size_t row;
    std::size_t group_size;
    /// Whether the label would suit a summary.
    bool is_marked;
    bool is_below;
  };

  [[nodiscard]] std::optional<Match> match(std::size_t row, Statistic statistic, const RowGroup& group) const {
    const std::optional<Agreement> agreement = statistics_.agreement(rows_[row], statistic, group);
    if (!agreement) return std::nullopt;
    const RowLabel& label = labels_[row];
    const bool is_marked =
        label.statistic == statistic || label.is_margin || (label.text.empty() && group.all_have_labels);
    return Match{*agreement, row, group.size, is_marked, row > group.last_row};
  }

  void add_to(RowGroup& group, std::size_t row) const { group.add(rows_[row], row, !labels_[row].text.empty()); }

  // Whether the label shows the row to be one of a kind with its neighbour.
  [[nodiscard]] bool is_like(std::size_t row, std::size_t neighbour) const {
    if (neighbour >= rows_.size() || labels_[row].statistic) return false;
    const RowLabel& label = labels_[row];
    return label.is_in_series_with(labels_[neighbour]) ||
           (!label.text.empty() && label.text == labels_[neighbour].text);
  }

  void report(const Match& match, bool is_certain) {
    const SummaryRow row{.statistic = match.statistic, .is_certain = is_certain, .is_below = match.is_below};
    SummaryRow& known = found_.try_emplace(match.row, row).first->second;
    if (is_certain && !known.is_certain) known = row;
  }

  // That one of so many rows agrees as well. Data crowd around their average, so that needs more evidence.
  static double chance_among(const Match& match, std::size_t rows) {
    constexpr double crowding = 10;
    return match.chance * static_cast<double>(rows) * (match.statistic == Statistic::total ? 1 : crowding);
  }

  // A match on its own.
  void judge(const Match& match, bool is_like_data) {
    if (match.group_size < 2) return;
    const bool is_total = match.statistic == Statistic::total;
    // Some row of a long table will agree by chance, but hardly the first or the last.
    const bool at_an_end = match.row == 0 || match.row + 1 == rows_.size();
    const double chance = chance_among(match, at_an_end ? 1 : rows_.size());
    const bool by_label = labels_[match.row].is_just(match.statistic) && (is_total || match.is_below);
    const bool by_both = match.is_marked && (match.chance < unlikely ||
                                             (match.is_below && match.is_exact && (!is_total || match.chance < 1)));
    // The sum of two rows may be a scenario in which both events come together.
    const bool by_numbers = match.group_size > 2 && !is_like_data && chance < no_coincidence;
    const bool is_certain = by_label || by_both || by_numbers;
    const bool is_named = labels_[match.row].statistic == match.statistic;
    if (is_certain || is_named || chance < (is_like_data ? no_coincidence : unlikely)) report(match, is_certain);
  }

  // Each row that closes the group before it. One that follows such a row closes a group of groups. Among
  // small numbers, only a strict search is not led astray by rows that repeat or nearly agree.
  [[nodiscard]] std::vector<Match> subtotals(std::span<const std::size_t> order, Statistic statistic,
                                             bool strictly) const {
    std::vector<Match> matches;
    std::array<RowGroup, most_levels + 1> groups;
    std::size_t level = 0;
    std::size_t last_data = rows_.size();
    for (const std::size_t row : order) {
      RowGroup& group = groups.at(level);
      std::optional<Match> found = match(row, statistic, group);
      if (!found && level > 0) {
        // Totals may come with averages, but steady data also begin a group at the average of the last.
        found = match(row, statistic == Statistic::total ? Statistic::average : Statistic::total, group);
        if (found && !found->is_marked && found->chance >= unlikely) found.reset();
      }
      if (found && strictly && (!found->is_exact || group.size < 2)) found.reset();
      if (found && level < most_levels && !is_like(row, last_data)) {
        matches.push_back(*found);
        groups.at(++level).add(group);
        group = {};
      } else {
        add_to(groups.front(), last_data = row);
        level = 0;
      }
    }
    return matches;
  }

  // Subtotals stand below their groups or above them, and the grand total may stand at the other end.
  void try_layouts() {
    std::vector<std::size_t> downward(rows_.size());
    std::iota(downward.begin(), downward.end(), 0);
    const std::vector<std::size_t> upward(downward.rbegin(), downward.rend());
    const std::array<std::span<const std::size_t>, 4> orders{downward, upward, std::span(downward).subspan(1),
                                                             std::span(upward).subspan(1)};
    for (const bool strictly : {true, false}) {
      for (const Statistic statistic : {Statistic::total, Statistic::average}) {
        for (const std::span order : orders) {
          if (judge_subtotals(subtotals(order, statistic, strictly), order.back())) return;
        }
      }
    }
  }

  // Subtotals that leave no row out vouch for each other. Returns whether these do.
  bool judge_subtotals(const std::vector<Match>& matches, std::size_t last_row) {
    constexpr double layouts_tried = 16;
    double log_chance = std::log(layouts_tried);
    std::size_t telling = 0;
    for (const Match& match : matches) {
      judge(match, false);
      // Any row of the group might have closed it.
      log_chance += std::log(chance_among(match, match.group_size));
      if (match.chance < 1) ++telling;
    }
    if (telling < 2 || matches.back().row != last_row || log_chance >= std::log(no_coincidence)) return false;
    for (const Match& match : matches) {
      // A row of zeros among zeros could be either.
      report(match, match.is_marked || std::ranges::any_of(rows_[match.row], [](double value) { return value != 0; }));
    }
    return true;
  }

  // The rows that sum up all the data, wherever they stand.
  void judge_grand_totals() {
    std::vector<std::size_t> data;
    RowGroup all;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const auto known = found_.find(row);
      if (labels_[row].statistic || (known != found_.end() && known->second.is_certain)) continue;
      data.push_back(row);
      add_to(all, row);
    }
    if (data.size() < 2) return;
    if (std::ranges::count(labels_, Statistic::median, &RowLabel::statistic) > 0) find_medians(data, all);
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const Statistic named = labels_[row].statistic.value_or(Statistic::other);
      const std::optional<Match> found = match(row, named, all);
      if (found && (named == Statistic::total || named == Statistic::average)) {
        judge(*found, false);
      } else if (found) {
        report(*found, false);
      }
    }
    for (const std::size_t row : {data.front(), data.back(), nearest_to_half(data, all)}) {
      RowGroup others;
      for (const std::size_t other : data) {
        if (other != row) add_to(others, other);
      }
      for (const Statistic statistic : {Statistic::total, Statistic::average}) {
        const std::optional<Match> found = match(row, statistic, others);
        if (found) judge(*found, is_like(row, row - 1) || is_like(row, row + 1));
      }
    }
  }

  void find_medians(std::vector<std::size_t> data, RowGroup& all) const {
    for (std::size_t k = 0; k < all.columns.size(); ++k) {
      const auto value = [&](std::size_t row) { return rows_[row][k]; };
      std::ranges::sort(data, {}, value);
      all.columns[k].median = std::midpoint(value(data[(data.size() - 1) / 2]), value(data[data.size() / 2]));
    }
  }

  // A total is half the sum of all rows, itself included.
  [[nodiscard]] std::size_t nearest_to_half(const std::vector<std::size_t>& data, const RowGroup& all) const {
    return std::ranges::min(data, {}, [&](std::size_t row) {
      double distance = 0;
      for (std::size_t k = 0; const RowGroup::Column& column : all.columns) {
        distance += std::abs(rows_[row][k++] - column.sum / 2);
      }
      return distance;
    });
  }

  std::span<const std::vector<double>> rows_;
  std::vector<RowLabel> labels_;
  RowStatistics statistics_;
  std::map<std::size_t, SummaryRow> found_;
};

}  // namespace

std::map<std::size_t, SummaryRow> find_summary_rows(std::span<const std::vector<double>> rows,
                                                    std::span<const std::string> labels) {
  if (rows.size() < 3) return {};
  return SummaryFinder(rows, labels).find();
}

const char* described(Statistic statistic) {
  return std::array{"a total", "an average", "a median", "a minimum", "a maximum", "a summary"}.at(
      static_cast<std::size_t>(statistic));
}

}  // namespace seawall
