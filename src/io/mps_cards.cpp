#include "io/mps_cards.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "io/text.hpp"
#include "seawall/expression.hpp"

namespace seawall::mps {

std::optional<Heading> heading_of(std::string_view line) {
  struct Kind {
    Section section;
    bool takes_argument = false;
  };
  static const std::map<std::string, Kind> kinds = [] {
    std::map<std::string, Kind> table;
    const auto add = [&](Section section, bool takes_argument, std::string_view words) {
      for (const std::string_view word : words_of(words))
        table[std::string(word)] = {.section = section, .takes_argument = takes_argument};
    };
    add(Section::name, true, "name");
    add(Section::sense, true, "objsense objsence objsens");
    add(Section::objective_name, true, "objname");
    add(Section::rows, false, "rows");
    add(Section::columns, false, "columns");
    add(Section::right_sides, false, "rhs");
    add(Section::ranges, false, "ranges");
    add(Section::bounds, false, "bounds");
    add(Section::triangle, true, "quadobj qsection");
    add(Section::matrix, false, "qmatrix");
    add(Section::row_matrix, true, "qcmatrix");
    add(Section::indicators, false, "indicators");
    add(Section::unsupported, true,
        "sos sets csection gencons pwlobj pwlnam pwlcon lazycons usercuts delayedrows modelcuts scenarios refrow");
    add(Section::end, false, "endata");
    return table;
  }();
  const std::string_view text = trimmed(line);
  const std::string_view word(text.begin(), std::ranges::find_if(text, is_space));
  const std::string_view argument = trimmed(text.substr(word.size()));
  // A card may begin with a name such as RHS, so only a heading at the margin has more than its one word.
  if (!argument.empty() && is_space(line.front())) return std::nullopt;
  const auto kind = kinds.find(lowercase(word));
  if (kind == kinds.end() || (!argument.empty() && !kind->second.takes_argument)) return std::nullopt;
  return Heading{.section = kind->second.section, .word = word, .argument = argument};
}

Fields fixed_fields(std::string_view line) {
  using Span = std::pair<std::size_t, std::size_t>;
  const auto part = [&](std::size_t from, std::size_t to) {
    return trimmed(line.substr(std::min(from, line.size()), to - from));
  };
  Fields fields;
  std::size_t last = 0;
  for (const auto& [from, to] : {Span{1, 3}, Span{4, 12}, Span{14, 22}, Span{24, 36}, Span{39, 47}, Span{49, 61}}) {
    if (!part(std::exchange(last, to), from).empty()) return {};
    if (!part(from, to).empty()) fields.push_back(part(from, to));
  }
  // Punched cards have their number from column 73 on.
  constexpr std::size_t card_width = 72;
  return part(last, card_width).empty() ? fields : Fields{};
}

std::optional<double> number_of(std::string_view field) {
  if (const std::optional<double> value = to_number(field)) return value;
  std::string word = lowercase(field);
  const std::string_view unsigned_word = std::string_view(word).substr(word.find_first_of("+-") == 0 ? 1 : 0);
  if (unsigned_word == "inf" || unsigned_word == "infinity") return word.starts_with('-') ? -infinity : infinity;
  std::ranges::replace(word, 'd', 'e');
  return to_number(word);
}

}  // namespace seawall::mps
