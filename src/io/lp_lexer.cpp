#include "io/lp_lexer.hpp"

#include <fmt/format.h>

#include <array>

#include "io/text.hpp"
#include "io/typography.hpp"

namespace seawall {
namespace {

// Longer spellings come before their beginnings.
constexpr std::array<Token, 17> operators{{
    {.symbol = Symbol::relation, .text = "<=", .value = -1},
    {.symbol = Symbol::relation, .text = "=<", .value = -1},
    {.symbol = Symbol::relation, .text = ">=", .value = 1},
    {.symbol = Symbol::relation, .text = "=>", .value = 1},
    {.symbol = Symbol::relation, .text = "==", .value = 0},
    {.symbol = Symbol::arrow, .text = "->"},
    {.symbol = Symbol::relation, .text = "<", .value = -1},
    {.symbol = Symbol::relation, .text = ">", .value = 1},
    {.symbol = Symbol::relation, .text = "=", .value = 0},
    {.symbol = Symbol::sign, .text = "+", .value = 1},
    {.symbol = Symbol::sign, .text = "-", .value = -1},
    {.symbol = Symbol::colon, .text = ":"},
    {.symbol = Symbol::times, .text = "*"},
    {.symbol = Symbol::power, .text = "^"},
    {.symbol = Symbol::slash, .text = "/"},
    {.symbol = Symbol::open, .text = "["},
    {.symbol = Symbol::close, .text = "]"},
}};

// In `2e3x` the number is 2e3, and in `2ex` it is 2.
std::size_t number_length(std::string_view text) {
  std::size_t end = std::min(text.size(), text.find_first_not_of("0123456789."));
  if (end == text.size() || (text[end] != 'e' && text[end] != 'E')) return end;
  std::size_t digits = end + 1;
  if (digits < text.size() && (text[digits] == '+' || text[digits] == '-')) ++digits;
  if (digits < text.size() && is_digit(text[digits]))
    end = std::min(text.size(), text.find_first_not_of("0123456789", digits));
  return end;
}

// A name, and all that signs join to it.
std::size_t word_length(std::string_view text) {
  // A formula with no spaces must not be searched to its end for each of its names.
  constexpr std::size_t longest_word = 255;
  std::size_t end = name_length(text);
  while (end < std::min(text.size(), longest_word) && (text[end] == '-' || text[end] == '+') &&
         !text.substr(end).starts_with("->")) {
    ++end;
    if (!text.substr(end).starts_with('[')) end += name_length(text.substr(end));
  }
  return end;
}

bool is_dash(std::string_view text) { return text.starts_with("–") || text.starts_with("—"); }

Token next_token(std::string_view text, const Draft& draft, int line) {
  for (const Token& known : operators) {
    if (text.front() == known.text.front() && text.starts_with(known.text))
      return {.symbol = known.symbol, .text = text.substr(0, known.text.size()), .value = known.value, .line = line};
  }
  if (is_dash(text)) refuse_at(draft.file, line, "a dash stands where a minus sign may be meant; write -");
  if (!is_digit(text.front()) && !(text.front() == '.' && text.size() > 1 && is_digit(text[1]))) {
    return {.symbol = Symbol::name, .text = text.substr(0, name_length(text)), .line = line};
  }
  const std::string_view digits = text.substr(0, number_length(text));
  const std::optional<double> value = to_number(digits);
  if (!value) refuse_at(draft.file, line, fmt::format("{} is not a number that can be held; mend it", digits));
  if (text.substr(digits.size()).starts_with(',')) {
    refuse_at(draft.file, line,
              fmt::format("a comma follows {}; write numbers with a decimal point and no separators", digits));
  }
  return {.symbol = Symbol::number, .text = digits, .value = *value, .line = line};
}

// Returns the length of the comment at the start of the text. `\* ... *\` may span lines, if it is closed before the
// next comment opens.
std::size_t read_comment(std::string_view text, Draft& draft, int& line) {
  const std::size_t next_mark = text.find('\\', 1);
  const bool block =
      text.starts_with("\\*") && next_mark != std::string_view::npos && next_mark > 2 && text[next_mark - 1] == '*';
  const std::size_t length = block ? next_mark + 1 : std::min(text.size(), text.find('\n'));
  std::string_view inside = block ? text.substr(2, length - 4) : text.substr(0, length);
  inside.remove_prefix(std::min(inside.size(), inside.find_first_not_of('\\')));
  for (std::size_t end = 0; end != std::string_view::npos;) {
    end = inside.find('\n');
    draft.comment(inside.substr(0, end), line);
    if (end != std::string_view::npos) ++line;
    inside.remove_prefix(end == std::string_view::npos ? 0 : end + 1);
  }
  return length;
}

}  // namespace

// A bracket inside a word belongs to the name, as in x[1,2], and so does an operator within it, as in x[-1].
std::size_t name_length(std::string_view text) {
  constexpr std::string_view breaks = "+-*^<>=:]";
  // A bracket that is never closed must not make each name a search to the end of the line.
  constexpr std::size_t longest_index = 1000;
  std::size_t first_break = text.size();
  int depth = 0;
  std::size_t end = 0;
  for (; end < text.size() && !is_space(text[end]) && text[end] != '\\' && end < first_break + longest_index; ++end) {
    const char letter = text[end];
    if (letter == '[' || letter == '(') {
      ++depth;
    } else if ((letter == ']' || letter == ')') && depth > 0) {
      if (--depth == 0) first_break = text.size();
    } else if (breaks.find(letter) != std::string_view::npos) {
      if (depth == 0) break;
      first_break = std::min(first_break, end);
    }
  }
  return std::min(end, first_break);
}

bool is_lp_name(std::string_view text) {
  const std::string word = lowercase(text);
  return text.find_first_of("0123456789./[") != 0 && !has_typographic_operator(text) &&
         name_length(text) == text.size() && word != "inf" && word != "infinity" && word != "nan";
}

const Token& Tokens::at(std::size_t place) {
  while (forgotten_ + window_.size() <= place) window_.push_back(next());
  return window_.at(place - forgotten_);
}

void Tokens::forget_before(std::size_t place) {
  for (; forgotten_ < place && !window_.empty(); ++forgotten_) window_.pop_front();
}

Token Tokens::next() {
  for (bool at_margin = forgotten_ + window_.size() == 0; !rest_.empty();) {
    const char first = rest_.front();
    if (first != '\\' && !is_space(first)) {
      Token token = next_token(rest_, *draft_, last_token_line_ = line_);
      token.indented = !at_margin;
      if (token.symbol == Symbol::name && rest_.substr(token.text.size(), 1).find_first_of("+-") == 0) {
        const std::string_view word = rest_.substr(0, word_length(rest_));
        if (rest_.substr(word.size()).starts_with(':') || is_name_(word)) token.text = word;
      }
      rest_.remove_prefix(token.text.size());
      return token;
    }
    rest_.remove_prefix(first == '\\' ? read_comment(rest_, *draft_, line_) : 1);
    at_margin = first == '\n';
    if (at_margin) ++line_;
  }
  return {.symbol = Symbol::end_of_file, .text = "the end of the file", .line = last_token_line_};
}

}  // namespace seawall
