#include "io/declarations.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdint>
#include <utility>

#include "io/encoding.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"
#include "model/patterns.hpp"

namespace seawall {
namespace {

enum class Kind : std::uint8_t { uncertain, recourse, set, robust, determined, first_stage, nominal };
constexpr std::array<std::string_view, 7> kind_names{"uncertain",  "recourse",    "set",    "robust",
                                                     "determined", "first_stage", "nominal"};

struct Pattern {
  [[nodiscard]] std::string spelling() const {
    std::string word(kind_names.at(static_cast<std::size_t>(kind)));
    if (line == 0) std::ranges::replace(word, '_', '-');
    return fmt::format("{}{} {}", line == 0 ? "--" : "@", word, text);
  }

  Kind kind;
  std::string_view text;
  /// 0 for a flag.
  int line = 0;
  /// Whether it is a whole name, in which nothing is a wildcard.
  bool is_exact = false;
  /// Of `@nominal`.
  double value = 0;
};

bool declares_bytes(const Comment& comment) { return lowercase(trimmed(comment.text)) == "@escaped bytes"; }
bool declares_escapes(const Comment& comment) {
  return lowercase(trimmed(comment.text)) == "@escaped" || declares_bytes(comment);
}

void add_patterns(std::vector<Pattern>& patterns, const Comment& comment, const std::string& file) {
  const std::vector<std::string_view> words = words_of_line(comment.text, file, comment.line);
  std::string word = lowercase(words.front().substr(1));
  std::ranges::replace(word, '-', '_');
  const auto place = std::ranges::find(kind_names, word) - kind_names.begin();
  if (std::cmp_equal(place, kind_names.size())) {
    refuse_at(
        file, comment.line,
        fmt::format("{} is not a declaration; write @first_stage, @uncertain, @recourse, @period, @vary, @nominal, "
                    "@set, @robust or @determined",
                    words.front()));
  }
  if (words.size() == 1)
    refuse_at(file, comment.line, fmt::format("{} names nothing; put names or patterns after it", words.front()));
  const auto kind = static_cast<Kind>(place);
  if (kind == Kind::nominal) {
    const double value = to_number(words.back()).value_or(infinity);
    if (words.size() != 3 || std::abs(value) >= as_good_as_infinite)
      refuse_at(file, comment.line, "@nominal takes a name or a pattern and then a number; write `@nominal north 45`");
    patterns.push_back({.kind = kind, .text = words[1], .line = comment.line, .value = value});
    return;
  }
  for (std::size_t k = 1; k < words.size(); ++k)
    patterns.push_back({.kind = kind, .text = words[k], .line = comment.line});
}

void add_patterns(std::vector<Pattern>& patterns, const Declarations& given, bool are_exact) {
  std::uint8_t kind = 0;
  for (const auto* flags :
       {&given.uncertain, &given.recourse, &given.set, &given.robust, &given.determined, &given.first_stage}) {
    for (const std::string& flag : *flags) {
      if (!trimmed(flag).empty())
        patterns.push_back({.kind = static_cast<Kind>(kind), .text = flag, .is_exact = are_exact});
    }
    ++kind;
  }
}

// Calls `declare(item, pattern)` for each variable or row that is named by one of these kinds, which exclude each
// other.
template <class Item, class Declare>
void assign(const std::string& file, std::vector<Item>& items, std::vector<Pattern> given,
            std::initializer_list<Kind> kinds, const char* noun, const Declare& declare) {
  std::erase_if(given, [&](const Pattern& pattern) { return std::ranges::count(kinds, pattern.kind) == 0; });
  if (given.empty()) return;
  const NameIndex names(items, [](const Item& item) -> const std::string& { return item.name; });
  std::vector<Pattern> patterns;
  for (const Pattern& whole : given) {
    for (const std::string_view text : whole.is_exact ? std::vector{whole.text} : names.patterns_in(whole.text))
      patterns.emplace_back(whole).text = text;
  }
  std::vector<const Pattern*> named_by(items.size());
  for (const Pattern& pattern : patterns) {
    const std::vector<std::size_t> named = pattern.is_exact ? names.named(pattern.text) : names.matching(pattern.text);
    if (named.empty()) refuse_at(file, pattern.line, pattern.spelling() + " " + names.complaint(pattern.text, noun));
    for (const std::size_t k : named) {
      if (named_by[k] != nullptr && named_by[k]->kind != pattern.kind) {
        refuse_at(file, pattern.line,
                  fmt::format("the {} {} is named both by {} and by {}; narrow one of them", noun, items[k].name,
                              named_by[k]->spelling(), pattern.spelling()));
      }
      named_by[k] = &pattern;
      declare(items[k], pattern);
    }
  }
}

Stage stage_of(Kind kind) {
  if (kind == Kind::first_stage) return Stage::first_stage;
  return kind == Kind::uncertain ? Stage::uncertain : Stage::recourse;
}

}  // namespace

std::optional<std::string_view> text_after(std::string_view keyword, const Comment& comment) {
  const std::string_view text = trimmed(comment.text);
  const std::string_view word = words_of(text, 1).front();
  return lowercase(word) == keyword ? std::optional(trimmed(text.substr(word.size()))) : std::nullopt;
}

void apply_declarations(Draft& draft, const Declarations& given, const Declarations& exact) {
  std::vector<Pattern> patterns;
  for (const Comment& comment : draft.comments) {
    if (!declares_escapes(comment) && !text_after("@vary", comment) && !text_after("@period", comment))
      add_patterns(patterns, comment, draft.file);
  }
  add_patterns(patterns, given, false);
  add_patterns(patterns, exact, true);

  if (std::ranges::count(patterns, Kind::first_stage, &Pattern::kind) > 0) {
    for (DraftVariable& variable : draft.variables) {
      if (variable.stage == Stage::first_stage) variable.stage = Stage::recourse;
    }
  }
  assign(draft.file, draft.variables, patterns, {Kind::first_stage, Kind::uncertain, Kind::recourse}, "variable",
         [](DraftVariable& variable, const Pattern& pattern) { variable.stage = stage_of(pattern.kind); });
  assign(draft.file, draft.variables, patterns, {Kind::determined}, "variable",
         [](DraftVariable& variable, const Pattern&) { variable.determined = true; });
  assign(draft.file, draft.variables, patterns, {Kind::nominal}, "variable",
         [&](DraftVariable& variable, const Pattern& pattern) {
           variable.nominal = pattern.value;
           if (variable.stage == Stage::uncertain) return;
           refuse_at(draft.file, pattern.line,
                     variable.name + " has a nominal value, but is not uncertain; declare it uncertain too");
         });
  assign(draft.file, draft.rows, patterns, {Kind::set, Kind::robust}, "row", [](DraftRow& row, const Pattern& pattern) {
    row.owner = pattern.kind == Kind::set ? Owner::adversary : Owner::planner;
    row.owner_is_declared = true;
  });
}

std::function<std::string(std::string_view)> spelling_of_names(const Draft& draft) {
  if (std::ranges::none_of(draft.comments, declares_escapes))
    return [](std::string_view name) { return std::string(name); };
  // Results are UTF-8, so a name must be. Only a C++ program can have asked for other bytes.
  if (std::ranges::any_of(draft.comments, declares_bytes)) return unescaped;
  return [](std::string_view name) { return as_utf8(unescaped(name)); };
}

void undo_escapes(Draft& draft) {
  if (std::ranges::none_of(draft.comments, declares_escapes)) return;
  const auto undo = [spelt = spelling_of_names(draft)](std::string& name) { name = spelt(name); };
  for (DraftVariable& variable : draft.variables) undo(variable.name);
  for (DraftRow& row : draft.rows) undo(row.name);
  undo(draft.objective.name);
}

}  // namespace seawall
