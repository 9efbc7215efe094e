#include "io/period_text.hpp"

#include <fmt/format.h>

#include "io/declarations.hpp"
#include "io/text.hpp"
#include "model/patterns.hpp"
#include "model/periods.hpp"

namespace seawall {

void declare_periods(ModelData& model, const Draft& draft, const std::vector<std::string>& given) {
  std::vector<Comment> texts;
  for (const Comment& comment : draft.comments) {
    if (const auto text = text_after("@period", comment))
      texts.push_back({.text = std::string(*text), .line = comment.line});
  }
  for (const std::string& text : given) texts.push_back({.text = std::string(trimmed(text)), .line = 0});
  if (texts.empty()) return;

  const NameIndex names(model.variables, std::mem_fn(&Variable::name));
  const auto spelt = spelling_of_names(draft);
  for (const auto& [text, line] : texts) {
    const char* const keyword = line == 0 ? "--period" : "@period";
    const std::vector<std::string_view> words = words_of(text, 2);
    const double number = words.size() < 2 ? infinity : to_number(words.front()).value_or(infinity);
    if (number != std::round(number) || std::abs(number) >= never_seen) {
      model.refuse(line, fmt::format("{} {} needs a whole number and then names; write `2 demand_2 order_2` after {}",
                                     keyword, text, keyword));
    }
    for (const std::string_view word :
         names.patterns_in(trimmed(std::string_view(text).substr(words.front().size())))) {
      const std::string pattern = line == 0 ? std::string(word) : spelt(word);
      std::vector<std::size_t> columns = names.named(pattern);
      if (columns.empty()) columns = names.matching(pattern);
      if (columns.empty() && !model.knows(pattern))
        model.refuse(line, fmt::format("{} {} {} {}", keyword, number, pattern, names.complaint(pattern, "variable")));
      for (const std::size_t column : columns)
        declare_period(model, static_cast<int>(column), static_cast<int>(number), line);
    }
  }
}

}  // namespace seawall
