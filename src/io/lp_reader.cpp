#include "io/lp_reader.hpp"

#include <fmt/format.h>

#include <optional>
#include <set>
#include <utility>

#include "io/lp_keywords.hpp"
#include "io/lp_lexer.hpp"
#include "io/lp_remarks.hpp"
#include "io/lp_words.hpp"
#include "io/text.hpp"

namespace seawall {
namespace {

using Section = LpSection;

struct Heading {
  Section section;
  std::size_t tokens;
};

class Reader {
 public:
  Reader(std::string_view text, Draft draft, Tokens::IsName is_name)
      : draft_(std::move(draft)), tokens_(text, draft_, std::move(is_name)) {}

  Draft read() {
    if (at(Symbol::end_of_file)) refuse(peek(), "the file holds no model; an LP file starts with Minimize or Maximize");
    read_objective();
    for (std::optional<Heading> next = heading(); !next || next->section != Section::end; next = heading()) {
      if (at(Symbol::end_of_file))
        refuse(peek(), "the file ends without End, so it may be cut short; if it is whole, add the line End");
      if (!next) expected("+, - or a section such as Subject To");
      read_section(*next);
    }
    ++place_;
    if (!at(Symbol::end_of_file))
      refuse(peek(), fmt::format("{} stands after End; remove it, or move End below it", peek().text));
    settle_integers();
    return std::move(draft_);
  }

 private:
  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const { return tokens_.at(place_ + ahead); }
  [[nodiscard]] const Token& previous() const { return tokens_.at(std::max<std::size_t>(place_, 1) - 1); }
  /// No later step goes back beyond the previous token.
  void settle() { tokens_.forget_before(std::max<std::size_t>(place_, 1) - 1); }
  [[nodiscard]] bool at(Symbol symbol, std::size_t ahead = 0) const { return peek(ahead).symbol == symbol; }
  [[nodiscard]] bool starts_line() const { return place_ == 0 || previous().line < peek().line; }
  [[nodiscard]] bool at_label() const { return (at(Symbol::name) || at(Symbol::number)) && at(Symbol::colon, 1); }
  [[nodiscard]] bool at_variable() const { return at(Symbol::name) && !at_label() && !heading(); }
  [[nodiscard]] bool section_is_over() const { return at(Symbol::end_of_file) || heading(); }
  bool skip(Symbol symbol) { return at(symbol) && ++place_ != 0; }

  [[noreturn]] void refuse(const Token& token, const std::string& message) const {
    refuse_at(draft_.file, token.line, message);
  }

  // What is missing at the end of a line is that line's fault.
  [[noreturn]] void expected(const std::string& what) const {
    if (place_ == 0) refuse(peek(), fmt::format("expected {}, but found {}", what, peek().text));
    refuse(section_is_over() || at_label() ? previous() : peek(),
           fmt::format("expected {} after {}, but found {}", what, previous().text, peek().text));
  }

  // A keyword opens a line, unless what follows shows it to be a name, as in `bin <= 4` or `end: x >= 1`.
  [[nodiscard]] std::optional<Heading> heading() const {
    if (!at(Symbol::name) || !starts_line()) return std::nullopt;
    const std::string first = lowercase(peek().text);
    const bool more = peek(1).line == peek().line && !at(Symbol::end_of_file, 1);
    const bool known = has_variable(peek().text);
    if (const auto pair = lp_section(first + " " + lowercase(peek(1).text));
        more && pair && !(known && at(Symbol::sign, 1))) {
      return Heading{.section = *pair, .tokens = 2};
    }
    const std::optional<Section> word = lp_section(first);
    if (!word) return std::nullopt;
    const Section section = *word;
    const bool opens_file = section == Section::minimize || section == Section::maximize;
    if (opens_file != (place_ == 0) || (section == Section::rows && rows_begun_)) return std::nullopt;
    const bool name_like = at(Symbol::colon, 1) || at(Symbol::relation, 1) || at(Symbol::times, 1) ||
                           (at(Symbol::sign, 1) && section != Section::rows) || lowercase(peek(1).text) == "free";
    if (!opens_file && (more ? name_like || known : is_lone_variable(section))) return std::nullopt;
    return Heading{.section = section, .tokens = 1};
  }

  // Whether a keyword that is alone on its line, such as gen, is a variable.
  [[nodiscard]] bool is_lone_variable(Section section) const {
    if (at(Symbol::end_of_file, 1)) return section != Section::end && has_variable(peek().text);
    const std::string next = lowercase(peek(1).text);
    const std::optional<Section> following = lp_section(next);
    // A line may be broken between a factor and its variable.
    if (lists_integers(section) && previous().symbol == Symbol::number &&
        (at(Symbol::sign, 1) || at(Symbol::relation, 1) ||
         (!rows_begun_ && (following == Section::rows || next == "subject"))))
      return true;
    if (!has_variable(peek().text)) return false;
    if (peek().indented && !title_.indented) return true;
    if (!lists_integers(section_)) return peek().indented && !lists_integers(section) && section != Section::bounds;
    // Some tools list names at the margin. In such a list, take the word for a name where a heading makes no sense.
    const bool first = previous().text.data() == title_.text.data();
    if (!first && previous().indented && !peek().indented) return false;
    if (listed_.contains(draft_.column_by_name.find(peek().text)->second)) return false;
    if (first || section == section_ || section == Section::end || (following && !has_variable(peek(1).text)))
      return true;
    refuse(
        peek(),
        fmt::format("{0} could be the variable or a heading; put the variable on one line with another name, or spell "
                    "the heading in another way than {0}",
                    peek().text));
  }

  void read_objective() {
    const std::optional<Heading> sense = heading();
    if (!sense) expected("Minimize or Maximize, with which an LP file starts, or NAME for MPS");
    draft_.maximizes = sense->section == Section::maximize;
    draft_.objective.line = peek().line;
    ++place_;
    skip(Symbol::colon);
    if (lowercase(peek().text) == "multi" && lowercase(peek(2).text) == "objectives") {
      refuse(peek(), "multi-objectives cannot be honoured; blend them into one");
    }
    if (!section_is_over()) draft_.objective.line = peek().line;
    draft_.objective.name = label("objective");
    draft_.objective.body = expression(true);
  }

  void read_section(Heading next) {
    const Token title = title_ = peek();
    section_ = next.section;
    listed_.clear();
    place_ += next.tokens;
    if (next.section == Section::unsupported) {
      std::string words(title.text);
      if (next.tokens == 2) words += previous().symbol == Symbol::sign && skip(Symbol::name) ? "-" : " ";
      if (next.tokens == 2) words += previous().text;
      // Some tools write these headings whether or not they have anything to put under them.
      if (section_is_over()) return;
      refuse(title,
             fmt::format("the section {} cannot be honoured; write what it says with plain rows and binary variables",
                         words));
    }
    rows_begun_ = true;
    if (next.section == Section::rows) skip(Symbol::colon);
    while (!section_is_over()) {
      settle();
      if (next.section == Section::rows) {
        read_row();
      } else if (next.section == Section::bounds) {
        read_bound();
      } else {
        read_integer(next.section == Section::binaries);
      }
    }
  }

  std::string label(std::string otherwise) {
    if (!at_label()) return otherwise;
    place_ += 2;
    return std::string(tokens_.at(place_ - 2).text);
  }

  double signs() {
    double sign = 1;
    // Their tokens are all kept, since the caller may go back.
    constexpr int most_signs = 100;
    for (int count = 1; skip(Symbol::sign); ++count) {
      if (count > most_signs)
        refuse(previous(), fmt::format("more than {} signs stand in a row; keep one", most_signs));
      sign *= previous().value;
    }
    return sign;
  }

  int variable() {
    if (!at(Symbol::name) || at_label()) expected("a variable");
    const std::string word = lowercase(peek().text);
    if (word == "nan" || word == "inf" || word == "infinity") {
      refuse(peek(), fmt::format("{} stands where a variable or a finite number must; mend the data that gave it",
                                 peek().text));
    }
    ++place_;
    return draft_.column(previous().text, previous().line);
  }

  // A signed number or infinity. Nothing is consumed if there is none.
  std::optional<double> limit() {
    const std::size_t start = place_;
    const double sign = signs();
    const std::string word = at(Symbol::name) ? lowercase(peek().text) : "";
    if (!at_label() && (at(Symbol::number) || word == "inf" || word == "infinity")) {
      ++place_;
      return sign * (word.empty() ? previous().value : infinity);
    }
    place_ = start;
    return std::nullopt;
  }

  Bilinear expression(bool objective) {
    Bilinear sum;
    for (bool first = true; first || at(Symbol::sign); first = false) {
      settle();
      const bool signed_term = at(Symbol::sign);
      const double sign = signs();
      if (skip(Symbol::open)) {
        sum.add(products(objective), sign);
      } else if (!at_label() && skip(Symbol::number)) {
        const double factor = sign * previous().value;
        sum.linear.add(skip(Symbol::times) || at_variable() ? Linear::of(variable()) : 1, factor);
      } else if (at_variable() || (signed_term && at(Symbol::name) && !at_label() && has_variable(peek().text))) {
        sum.linear.add(Linear::of(variable()), sign);
      } else if (signed_term) {
        expected("a term");
      }
      if (at(Symbol::times) || at(Symbol::power)) {
        refuse(peek(), objective ? "a product must stand in halved brackets; write it as [ 2 x * u ] / 2"
                                 : "a product must stand in brackets; write it as [ x * u ]");
      }
    }
    return sum;
  }

  [[nodiscard]] bool has_variable(std::string_view name) const { return draft_.column_by_name.contains(name); }

  Bilinear products(bool objective) {
    Bilinear sum;
    for (bool first = true; !skip(Symbol::close); first = false) {
      settle();
      if (!first && !at(Symbol::sign)) expected("+, - or ]");
      double factor = signs();
      if (skip(Symbol::number)) {
        factor *= previous().value;
        skip(Symbol::times);
      }
      const int left = variable();
      const bool square = skip(Symbol::power);
      if (square ? !skip(Symbol::number) || previous().value != 2 : !skip(Symbol::times))
        expected("a product such as x * u");
      sum.products.push_back({.left = left, .right = square ? left : variable(), .coefficient = factor});
    }
    if (!skip(Symbol::slash)) {
      if (!objective) return sum;
      refuse(previous(),
             "the objective's products must end in / 2, since tools differ on what they mean without it; "
             "write x * u as [ 2 x * u ] / 2");
    }
    if (!skip(Symbol::number) || previous().value == 0) expected("a divisor");
    return (1 / previous().value) * sum;
  }

  // Reads a relation and returns its side: -1 if what stands on its left is the smaller.
  double relation(const std::string& otherwise) {
    if (!skip(Symbol::relation)) expected(otherwise);
    return previous().value;
  }

  // A limit and a relation before the body, as in `1 <= x`. Returns the relation turned around, as `x >= 1`.
  std::optional<std::pair<double, double>> leading_limit() {
    const std::size_t start = place_;
    const std::optional<double> value = limit();
    if (value && skip(Symbol::relation)) return std::pair(-previous().value, *value);
    place_ = start;
    return std::nullopt;
  }

  // Reads what limits a body on its right, and applies both sides.
  template <class Limit>
  void read_limits(std::optional<std::pair<double, double>> leading, Limit& lower, Limit& upper,
                   const std::string& name) {
    const auto apply = [&](double side, double value) {
      if (side >= 0) lower = value;
      if (side <= 0) upper = value;
    };
    if (leading) apply(leading->first, leading->second);
    if (leading && !at(Symbol::relation)) return;
    const double side = relation(fmt::format("+, -, <=, >= or = in {}", name));
    if (leading && side * leading->first >= 0)
      refuse(previous(), fmt::format("the two relations of {} must both be <= or both be >=", name));
    const std::optional<double> value = limit();
    if (!value) expected(fmt::format("a number as the right-hand side of {} (variables go on the left)", name));
    apply(side, *value);
  }

  void read_relation(ModelRow& row) {
    const std::size_t start = place_;
    auto leading = leading_limit();
    // A row without variables, such as `0 >= 1`, has its body on the left.
    if (leading && limit() && !at_variable() && !(at(Symbol::sign) && !starts_line()) && !at(Symbol::relation) &&
        !at(Symbol::times))
      leading.reset();
    place_ = start;
    if (leading) leading_limit();
    row.body = expression(false);
    row.lower = -infinity;
    row.upper = infinity;
    read_limits(leading, row.lower, row.upper, "row " + row.name);
  }

  // What was read as the row is its condition.
  void read_indicator(ModelRow& row) {
    const Linear& body = row.body.linear;
    if (body.terms.size() != 1 || body.terms.front().coefficient != 1 || body.constant != 0 ||
        !row.body.products.empty() || row.lower != row.upper || (row.lower != 0 && row.lower != 1)) {
      refuse(previous(), fmt::format("row {} is an indicator, so it must begin as `z = 0 ->` or `z = 1 ->`", row.name));
    }
    row.condition = {.column = body.terms.front().column, .value = row.lower == 1};
    read_relation(row);
  }

  void read_row() {
    DraftRow row;
    row.line = peek().line;
    row.name = label(fmt::format("R{}", draft_.rows.size() + 1));
    read_relation(row);
    if (skip(Symbol::arrow)) read_indicator(row);
    if (!starts_line() && peek().text == "<" && peek(1).text.starts_with('-')) {
      refuse(peek(), fmt::format("row {} has an indicator with <- or <->, which cannot be honoured; write each "
                                 "direction that is meant with ->",
                                 row.name));
    }
    if (!starts_line() && !at_label() && !at(Symbol::end_of_file)) {
      refuse(peek(), fmt::format("{} follows the right-hand side of row {}; move all variables to the left, and start "
                                 "each row on a new line",
                                 peek().text, row.name));
    }
    draft_.rows.push_back(std::move(row));
  }

  void read_bound() {
    const auto leading = leading_limit();
    const int column = variable();
    const int line = previous().line;
    if (!leading && at(Symbol::name) && lowercase(peek().text) == "free") {
      ++place_;
      return draft_.bound(column, -infinity, infinity, line);
    }
    if (!leading && !at(Symbol::relation)) expected("<=, >=, = or free (or check the section's spelling)");
    std::optional<double> lower;
    std::optional<double> upper;
    read_limits(leading, lower, upper, "the bound on " + draft_.variables[column].name);
    draft_.bound(column, lower, upper, line);
  }

  // In a list of names a misspelt heading would pass for one more, and the names after it would stay in this list.
  void warn_of_heading() {
    const std::string word = lowercase(peek().text);
    const auto begins = [&](const char* stem) { return word.starts_with(stem); };
    if (has_variable(peek().text) || !starts_line() || word.find_first_of("0123456789_[(") != std::string::npos) return;
    if (!begins("bin") && !begins("gen") && !begins("int") && !begins("semi") && !begins("sos")) return;
    draft_.warn(peek().line, fmt::format("{} is read as a variable that no row holds; if it is meant as a heading, "
                                         "write Generals or Binaries",
                                         peek().text));
  }

  void read_integer(bool is_binary) {
    warn_of_heading();
    const int column = variable();
    draft_.variables[column].domain.integer = true;
    listed_.insert(column);
    if (is_binary) binary_.insert(column);
    if (lowercase(title_.text).starts_with("integer")) under_integers_.emplace_back(column, previous().line);
  }

  // Bounds may stand before or after the lists.
  void settle_integers() {
    for (const int column : binary_) draft_.variables[column].make_binary();
    const auto open = std::ranges::find_if(
        under_integers_, [&](const auto& listed) { return !draft_.variables[listed.first].has_upper; });
    if (open == under_integers_.end()) return;
    draft_.warn(open->second,
                fmt::format("{} is under Integers with no upper bound, and is read as a general integer, though "
                            "CPLEX and Xpress make it binary; write Generals or Binaries",
                            draft_.variables[open->first].name));
  }

  Draft draft_;
  mutable Tokens tokens_;
  std::size_t place_ = 0;
  bool rows_begun_ = false;
  /// The section that is being read, its heading, and the variables that it has listed.
  Section section_ = Section::minimize;
  Token title_{};
  std::set<int> listed_;
  std::set<int> binary_;
  /// Columns and lines.
  std::vector<std::pair<int, int>> under_integers_;
};

}  // namespace

Draft read_lp(std::string_view text, const std::string& file) {
  Draft draft{.file = file};
  text = without_closing_prose(text, draft);
  const NameSet names = names_with_signs(text, draft);
  draft = Reader(text, std::move(draft), [&](std::string_view word) { return names.contains(word); }).read();
  add_commented_constant(text, draft);
  return draft;
}

Draft read_lp_sum(std::string_view sum, const ModelData& model) {
  const std::string text = fmt::format("min\nside: {}\nend", sum);
  return Reader(text, {.file = ""}, [&](std::string_view word) { return model.knows(word); }).read();
}

}  // namespace seawall
