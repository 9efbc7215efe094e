#include "io/lp_remarks.hpp"

#include <algorithm>

#include "io/lp_keywords.hpp"
#include "io/text.hpp"

namespace seawall {
namespace {

std::string_view before_comment(std::string_view line) { return trimmed(line.substr(0, line.find('\\'))); }

int line_at(std::string_view text, std::size_t place) {
  return 1 + static_cast<int>(std::ranges::count(text.substr(0, place), '\n'));
}

}  // namespace

std::string_view without_closing_prose(std::string_view text, Draft& draft) {
  std::size_t end = text.size();
  std::size_t prose = 0;
  for (;;) {
    const std::size_t start = text.substr(0, end).rfind('\n') + 1;
    const std::string_view line = text.substr(start, end - start);
    const std::string words = lowercase(before_comment(line));
    if (words == "end") break;
    // A row, a bound or a section after End was meant to count, and the reader refuses it.
    if (start == 0 || words.find_first_of("<>=") != std::string::npos || words.ends_with(" free") ||
        lp_section(words.substr(0, words.find(' '))))
      return text;
    // Only the reader can tell what a block comment spans.
    if (line.find("*\\") != std::string_view::npos) return text;
    if (!words.empty()) prose = start;
    end = start - 1;
  }
  if (prose == 0) return text;
  draft.warn(line_at(text, prose), "the text after End is passed over");
  const int last = line_at(text, end);
  each_line(text.substr(end + 1), [&](std::string_view line, int number) {
    if (const std::size_t mark = line.find('\\'); mark != std::string_view::npos)
      draft.comment(line.substr(mark + 1), last + number);
  });
  return text.substr(0, end);
}

void add_commented_constant(std::string_view text, Draft& draft) {
  constexpr std::string_view opening = "\n\\* constant term = ";
  const std::size_t start = text.find(opening);
  if (start == std::string_view::npos) return;
  const std::string_view rest = text.substr(start + opening.size());
  const std::optional<double> value = to_number(trimmed(rest.substr(0, rest.find("*\\"))));
  double& constant = draft.objective.body.linear.constant;
  if (value && constant == 0) {
    constant = *value;
  } else if (value != constant) {
    draft.warn(line_at(text, start + 1), "this comment is not added to the objective; write the constant there");
  }
}

}  // namespace seawall
