#include "io/row_labels.hpp"

#include <algorithm>

#include "io/text.hpp"
#include "model/model_data.hpp"

namespace seawall {
namespace {

std::optional<Statistic> statistic_named(std::string_view word) {
  static const NameMap<Statistic> names = [] {
    NameMap<Statistic> table;
    const auto add = [&](Statistic statistic, std::string_view words) {
      for (const std::string_view name : words_of(words)) table.emplace(name, statistic);
    };
    add(Statistic::total, "total totals subtotal sum summe gesamt somme totale totaal suma summa 合计");
    add(Statistic::average, "average averages avg mean mittelwert durchschnitt moyenne promedio gemiddelde 平均");
    add(Statistic::median, "median");
    add(Statistic::minimum, "min minimum");
    add(Statistic::maximum, "max maximum");
    add(Statistic::other, "count std stdev stddev deviation variance");
    return table;
  }();
  const auto name = names.find(word);
  return name == names.end() ? std::nullopt : std::optional(name->second);
}

}  // namespace

RowLabel::RowLabel(std::string_view label) : text(label) {
  std::string spaced = lowercase(label);
  std::ranges::replace_if(
      spaced, [](char letter) { return std::string_view(":.,()").find(letter) != std::string_view::npos; }, ' ');
  std::vector<std::string_view> words = words_of(spaced);
  std::erase(words, "grand");
  is_bare = words.size() == 1;
  is_margin = is_bare && label.starts_with("All") && words.front() == "all";
  for (const std::string_view word : words) {
    // `North total` names one, and `Max Meadows` is a town.
    if (!statistic && (is_bare || (word.size() > 3 && word != "count"))) statistic = statistic_named(word);
  }
}

bool RowLabel::is_in_series_with(const RowLabel& other) const {
  return text != other.text && std::ranges::equal(text, other.text, [](char own, char theirs) {
           return own == theirs || (is_digit(own) && is_digit(theirs));
         });
}

}  // namespace seawall
