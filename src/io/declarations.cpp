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

enum class Kind : std::uint8_t { uncertain, recourse, set, robust, determined };
constexpr std::array<std::string_view, 5> kind_names{"uncertain", "recourse", "set", "robust", "determined"};

struct Pattern {
  [[nodiscard]] std::string spelling() const {
    return fmt::format("{}{} {}", line == 0 ? "--" : "@", kind_names.at(static_cast<std::size_t>(kind)), text);
  }

  Kind kind;
  std::string_view text;
  /// 0 for a flag.
  int line;
};

bool declares_bytes(const Comment& comment) { return lowercase(trimmed(comment.text)) == "@escaped bytes"; }
bool declares_escapes(const Comment& comment) {
  return lowercase(trimmed(comment.text)) == "@escaped" || declares_bytes(comment);
}

std::vector<Pattern> patterns_of(const Draft& draft, const Declarations& given) {
  std::vector<Pattern> patterns;
  for (const Comment& comment : draft.comments) {
    if (declares_escapes(comment)) continue;
    const std::vector<std::string_view> words = words_of_line(comment.text, draft.file, comment.line);
    const auto place = std::ranges::find(kind_names, lowercase(words.front().substr(1))) - kind_names.begin();
    if (std::cmp_equal(place, kind_names.size())) {
      refuse_at(draft.file, comment.line,
                fmt::format("{} is not a declaration; write @uncertain, @recourse, @set, @robust or @determined",
                            words.front()));
    }
    if (words.size() == 1) {
      refuse_at(draft.file, comment.line,
                fmt::format("{} names nothing; put names or patterns after it", words.front()));
    }
    for (std::size_t k = 1; k < words.size(); ++k) {
      patterns.push_back({.kind = static_cast<Kind>(place), .text = words[k], .line = comment.line});
    }
  }
  std::uint8_t kind = 0;
  for (const auto* flags : {&given.uncertain, &given.recourse, &given.set, &given.robust, &given.determined}) {
    for (const std::string& flag : *flags) {
      for (const std::string_view text : words_of(flag)) {
        patterns.push_back({.kind = static_cast<Kind>(kind), .text = text, .line = 0});
      }
    }
    ++kind;
  }
  return patterns;
}

// Sorted, so that a pattern meets only the names that begin as it does.
class Names {
 public:
  template <class Item>
  explicit Names(const std::vector<Item>& items) {
    for (const Item& item : items) sorted_.emplace_back(item.name, sorted_.size());
    std::ranges::sort(sorted_);
  }

  [[nodiscard]] std::vector<std::size_t> matching(std::string_view pattern) const {
    const std::string_view stem = pattern.substr(0, pattern.find_first_of("*?"));
    std::vector<std::size_t> places;
    for (auto at = std::ranges::lower_bound(sorted_, Entry{stem, 0}); at != sorted_.end(); ++at) {
      if (stem == pattern ? at->first != stem : !at->first.starts_with(stem)) break;
      if (matches(pattern, at->first)) places.push_back(at->second);
    }
    return places;
  }

  /// Tools decorate names, as Pyomo makes `c_u_budget_` of `budget`, and `x(1)` of `x[1]`.
  [[nodiscard]] std::string hint(std::string_view pattern) const {
    const std::string stem = lowercase(pattern.substr(0, pattern.find_first_of("*?[(")));
    const auto near = std::ranges::find_if(
        sorted_, [&](const Entry& entry) { return lowercase(entry.first).find(stem) != std::string::npos; });
    return stem.empty() || near == sorted_.end() ? "" : fmt::format(", though there is {}", near->first);
  }

 private:
  using Entry = std::pair<std::string_view, std::size_t>;
  std::vector<Entry> sorted_;
};

// Calls `declare(item, kind)` for each variable or row that one of two kinds of declaration names.
template <class Item, class Declare>
void assign(const std::string& file, std::vector<Item>& items, std::vector<Pattern> patterns, std::array<Kind, 2> kinds,
            const char* noun, const Declare& declare) {
  std::erase_if(patterns, [&](const Pattern& pattern) { return pattern.kind != kinds[0] && pattern.kind != kinds[1]; });
  if (patterns.empty()) return;
  const Names names(items);
  std::vector<const Pattern*> named_by(items.size());
  for (const Pattern& pattern : patterns) {
    const std::vector<std::size_t> named = names.matching(pattern.text);
    if (named.empty()) {
      refuse_at(file, pattern.line,
                fmt::format("{} matches no {}{}; check its spelling (* and ? are the wildcards), or remove it",
                            pattern.spelling(), noun, names.hint(pattern.text)));
    }
    for (const std::size_t k : named) {
      if (named_by[k] != nullptr && named_by[k]->kind != pattern.kind) {
        refuse_at(file, pattern.line,
                  fmt::format("the {} {} is named both by {} and by {}; narrow one of them", noun, items[k].name,
                              named_by[k]->spelling(), pattern.spelling()));
      }
      named_by[k] = &pattern;
      declare(items[k], pattern.kind);
    }
  }
}

}  // namespace

void apply_declarations(Draft& draft, const Declarations& given) {
  const std::vector<Pattern> patterns = patterns_of(draft, given);
  assign(draft.file, draft.variables, patterns, {Kind::uncertain, Kind::recourse}, "variable",
         [](DraftVariable& variable, Kind kind) {
           variable.stage = kind == Kind::uncertain ? Stage::uncertain : Stage::recourse;
         });
  assign(draft.file, draft.variables, patterns, {Kind::determined, Kind::determined}, "variable",
         [](DraftVariable& variable, Kind) { variable.determined = true; });
  assign(draft.file, draft.rows, patterns, {Kind::set, Kind::robust}, "row", [](DraftRow& row, Kind kind) {
    row.owner = kind == Kind::set ? Owner::adversary : Owner::planner;
    row.owner_is_declared = true;
  });
}

void undo_escapes(Draft& draft) {
  if (std::ranges::none_of(draft.comments, declares_escapes)) return;
  // Results are UTF-8, so a name must be. Only a C++ program can have asked for other bytes.
  const bool bytes = std::ranges::any_of(draft.comments, declares_bytes);
  const auto undo = [&](std::string& name) { name = bytes ? unescaped(name) : as_utf8(unescaped(name)); };
  for (DraftVariable& variable : draft.variables) undo(variable.name);
  for (DraftRow& row : draft.rows) undo(row.name);
  undo(draft.objective.name);
}

}  // namespace seawall
