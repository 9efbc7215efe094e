#include "io/lp_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "io/lp_keywords.hpp"
#include "io/lp_lexer.hpp"
#include "io/text.hpp"
#include "io/typography.hpp"

namespace seawall {
namespace {

// As in 1e-5, but not in x1e-5.
bool is_in_exponent(std::string_view text, std::size_t sign) {
  if (sign < 2 || (text[sign - 1] != 'e' && text[sign - 1] != 'E') || !is_digit(text[sign - 2])) return false;
  const std::size_t before = text.find_last_not_of("0123456789.", sign - 2);
  return before == std::string_view::npos || is_space(text[before]) || text[before] == '-' || text[before] == '+';
}

// Far quicker than a survey, which few files need.
bool may_join_words(std::string_view text) {
  bool comment = text.starts_with('\\');
  for (std::size_t k = 1; k < text.size(); ++k) {
    if (text[k] == '\\' || text[k] == '\n') comment = text[k] == '\\' && text[k - 1] != '*';
    if (!comment && (text[k] == '-' || text[k] == '+') && !is_space(text[k - 1]) && !is_in_exponent(text, k))
      return true;
  }
  return has_typographic_operator(text);
}

// The variables that a word would hold as a formula. A number keeps its place, and matches no variable.
std::vector<std::string_view> operands_of(std::string_view word, bool typographic) {
  std::vector<std::string_view> operands;
  while (!word.empty()) {
    const auto [place, length] =
        typographic ? find_typographic_operator(word) : Mark{.place = name_length(word), .length = 1};
    const std::string_view operand = word.substr(0, place);
    const std::size_t factor = operand.find_first_not_of("0123456789.");
    if (!operand.empty()) operands.push_back(factor == std::string_view::npos ? operand : operand.substr(factor));
    word.remove_prefix(std::min(word.size(), operand.size() + length));
  }
  return operands;
}

bool touch(const Token& left, const Token& right) { return left.text.data() + left.text.size() == right.text.data(); }

class WordSurvey {
 public:
  WordSurvey(std::string_view text, Draft& draft)
      : draft_(&draft), by_gurobi_(text.find("LP format - for model browsing") != std::string_view::npos) {
    Draft unused{.file = draft.file};
    Tokens tokens(text, unused, [](std::string_view) { return true; });
    // The reader says what is wrong with a file of another kind.
    if (!lp_section(lowercase(tokens.at(0).text))) return;
    Token before{.symbol = Symbol::end_of_file, .text = ""};
    for (std::size_t place = 0; tokens.at(place).symbol != Symbol::end_of_file; ++place) {
      const Token token = tokens.at(place);
      const Token next = tokens.at(place + 1);
      tight_ = tight_ || (touch(token, next) && token.symbol == Symbol::name && next.symbol == Symbol::relation) ||
               (touch(token, next) && token.symbol == Symbol::number && next.symbol == Symbol::name);
      if (token.symbol == Symbol::name) see(before, token, next);
      has_factor_ = token.symbol == Symbol::times || (token.symbol == Symbol::number && before.symbol == Symbol::sign);
      before = token;
      tokens.forget_before(place);
    }
  }

  NameSet names() {
    NameSet found;
    for (const Word& word : words_) {
      if (name_length(word.text) < word.text.size() && is_name(word)) {
        found.emplace(word.text);
      } else if (has_typographic_operator(word.text)) {
        check_typography(word);
      }
    }
    return found;
  }

 private:
  struct Word {
    std::string_view text;
    int line;
    /// In the objective and the rows.
    int uses = 0;
    /// Whether it stands in a bound or in a list of integers, where no formula can.
    bool listed = false;
    /// A variable follows it, as in `x-2 y`.
    bool goes_on = false;
  };

  void see(const Token& before, const Token& token, const Token& next) {
    const std::string_view text = token.text;
    const bool line_goes_on = next.line == token.line && next.symbol != Symbol::end_of_file;
    if (next.symbol == Symbol::colon) return;
    if (before.line < token.line) enter_section(token, next, line_goes_on);
    const bool indicator = before.symbol == Symbol::colon && next.text == "=";
    const bool frame = text == "Minimize" || text == "Maximize" || text == "Subject" || text == "To" || text == "End";
    by_seawall_ = by_seawall_ && (has_factor_ || in_list_ || indicator || frame);
    if (name_length(text) == text.size() && !has_typographic_operator(text)) {
      alone_.emplace(text);
      return;
    }
    if (const std::string lower = lowercase(text); lower.starts_with("semi-cont") || lower == "multi-objectives")
      return;
    const auto [place, is_new] = place_of_.emplace(text, words_.size());
    if (is_new) words_.push_back({.text = text, .line = token.line});
    Word& word = words_[place->second];
    word.uses += in_list_ ? 0 : 1;
    word.listed = word.listed || in_list_;
    word.goes_on = word.goes_on || (line_goes_on && (next.symbol == Symbol::name || next.symbol == Symbol::open ||
                                                     next.symbol == Symbol::number || next.symbol == Symbol::times));
    if (name_length(text) == text.size()) return;
    by_gurobi_ = by_gurobi_ || (word.listed && word.uses > 0);
    tight_ = tight_ || (text.find('+') != std::string_view::npos && !text.ends_with('+'));
  }

  void enter_section(const Token& token, const Token& next, bool line_goes_on) {
    const std::string word = lowercase(token.text);
    if (lp_section(word) == LpSection::rows || lp_section(word + " " + lowercase(next.text)) == LpSection::rows) {
      in_list_ = in_list_ && in_rows_;
      in_rows_ = true;
    } else if (const auto section = lp_section(word); section && !line_goes_on) {
      const bool heading = !alone_.contains(token.text) || (by_seawall_ && !token.indented);
      in_list_ = in_list_ || (heading && (section == LpSection::bounds || lists_integers(*section)));
    }
  }

  [[nodiscard]] std::pair<std::size_t, std::size_t> variables_among_operands(const Word& word, bool typographic) const {
    const std::vector<std::string_view> operands = operands_of(word.text, typographic);
    return {std::ranges::count_if(operands, [&](std::string_view operand) { return alone_.contains(operand); }),
            operands.size()};
  }

  bool is_name(const Word& word) {
    if (word.listed) return by_gurobi_;
    if (word.goes_on) return false;
    const auto [variables, operands] = variables_among_operands(word, false);
    if (by_gurobi_ && variables < operands) return true;
    // Whoever writes x+y or x>=1 does not put signs in names.
    if (!by_gurobi_ && (variables == operands || tight_)) return false;
    if (by_gurobi_ || variables == 0 || word.uses > 1) {
      refuse_at(draft_->file, word.line,
                fmt::format("{} is one name to Gurobi and a formula to other readers; put spaces around the sign, or, "
                            "if it is a name, list it under Bounds or save the model as MPS",
                            word.text));
    }
    draft_->warn(word.line, fmt::format("{} is read as a formula; if it is one name, list it under Bounds", word.text));
    return false;
  }

  void check_typography(const Word& word) {
    if (word.listed || by_seawall_) return;
    const auto [place, length] = find_typographic_operator(word.text);
    const std::string_view mark = word.text.substr(place, length);
    const bool like_formula = place == 0 || variables_among_operands(word, true).first > 0;
    if (like_formula || (word.uses == 1 && !by_gurobi_)) {
      refuse_at(draft_->file, word.line,
                fmt::format("{} in {} is a dash or a sign from a word processor; write the plain operator, or, if this "
                            "is a name, list it under Bounds",
                            mark, word.text));
    }
    if (by_gurobi_) return;
    draft_->warn(word.line,
                 fmt::format("{} is read as one name; if {} is an operator, write the plain one", word.text, mark));
  }

  Draft* draft_;
  /// Gurobi has spaces around every operator.
  bool by_gurobi_;
  /// Seawall gives each term a sign and a factor.
  bool by_seawall_ = true;
  bool has_factor_ = false;
  bool tight_ = false;
  bool in_rows_ = false;
  bool in_list_ = false;
  std::vector<Word> words_;
  NameMap<std::size_t> place_of_;
  NameSet alone_;
};

}  // namespace

NameSet names_with_signs(std::string_view text, Draft& draft) {
  return may_join_words(text) ? WordSurvey(text, draft).names() : NameSet{};
}

}  // namespace seawall
