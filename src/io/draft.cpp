#include "io/draft.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "io/text.hpp"

namespace seawall {
namespace {

enum class Kind : std::uint8_t { uncertain, recourse, set, robust };
constexpr std::array<std::string_view, 4> kind_names{"uncertain", "recourse", "set", "robust"};

struct Pattern {
  [[nodiscard]] std::string spelling() const {
    return fmt::format("{}{} {}", line == 0 ? "--" : "@", kind_names.at(static_cast<std::size_t>(kind)), text);
  }

  Kind kind;
  std::string text;
  /// 0 for a flag.
  int line;
};

std::vector<Pattern> patterns_of(const Draft& draft, const Declarations& given) {
  std::vector<Pattern> patterns;
  for (const auto& [text, line] : draft.comments) {
    const std::vector<std::string> words = split(text, " \t");
    if (words.empty() || !words.front().starts_with('@')) continue;
    const auto place = std::ranges::find(kind_names, lowercase(words.front().substr(1))) - kind_names.begin();
    if (std::cmp_equal(place, kind_names.size())) {
      refuse_at(draft.file, line,
                fmt::format("{} is not a declaration; write @uncertain, @recourse, @set or @robust", words.front()));
    }
    if (words.size() == 1) {
      refuse_at(draft.file, line, fmt::format("{} names nothing; put names or patterns after it", words.front()));
    }
    for (std::size_t k = 1; k < words.size(); ++k) {
      patterns.push_back({.kind = static_cast<Kind>(place), .text = words[k], .line = line});
    }
  }
  std::uint8_t kind = 0;
  for (const auto* flags : {&given.uncertain, &given.recourse, &given.set, &given.robust}) {
    for (const std::string& flag : *flags) {
      for (const std::string& text : split(flag, " \t")) {
        patterns.push_back({.kind = static_cast<Kind>(kind), .text = text, .line = 0});
      }
    }
    ++kind;
  }
  return patterns;
}

// For each variable or row, which of two kinds of declaration names it.
template <class Item>
std::vector<const Pattern*> assign(const Draft& draft, const std::vector<Item>& items,
                                   const std::vector<Pattern>& patterns, std::array<Kind, 2> kinds, const char* noun) {
  std::unordered_multimap<std::string_view, std::size_t> by_name;
  for (std::size_t k = 0; k < items.size(); ++k) by_name.emplace(items[k].name, k);
  std::vector<const Pattern*> named_by(items.size());
  for (const Pattern& pattern : patterns) {
    if (pattern.kind != kinds[0] && pattern.kind != kinds[1]) continue;
    std::vector<std::size_t> named;
    if (pattern.text.find_first_of("*?") == std::string::npos) {
      for (auto [at, end] = by_name.equal_range(pattern.text); at != end; ++at) named.push_back(at->second);
    } else {
      for (std::size_t k = 0; k < items.size(); ++k) {
        if (matches(pattern.text, items[k].name)) named.push_back(k);
      }
    }
    if (named.empty()) {
      refuse_at(draft.file, pattern.line,
                fmt::format("{} matches no {}; check its spelling (* and ? are the wildcards), or remove it",
                            pattern.spelling(), noun));
    }
    for (const std::size_t k : named) {
      if (named_by[k] != nullptr && named_by[k]->kind != pattern.kind) {
        refuse_at(draft.file, pattern.line,
                  fmt::format("the {} {} is named both by {} and by {}; narrow one of them", noun, items[k].name,
                              named_by[k]->spelling(), pattern.spelling()));
      }
      named_by[k] = &pattern;
    }
  }
  return named_by;
}

Owner owner_of(const ModelData& model, const ModelRow& row, const Pattern* named_by) {
  if (named_by != nullptr) return named_by->kind == Kind::set ? Owner::adversary : Owner::planner;
  if (!model.holds(row.body, Stage::uncertain) || model.holds(row.body, Stage::recourse)) return Owner::planner;
  if (!model.holds(row.body, Stage::first_stage)) return Owner::adversary;
  model.refuse(row.line, fmt::format("row {0} holds first-stage and uncertain variables but no recourse, so it could "
                                     "mean two things; add the line `\\ @set {0}` if it limits which scenarios can "
                                     "happen, or `\\ @robust {0}` if the decision must satisfy it in every scenario",
                                     row.name));
}

}  // namespace

int Draft::column(std::string_view name, int line) {
  const auto [entry, is_new] = column_by_name.try_emplace(std::string(name), static_cast<int>(variables.size()));
  if (is_new) variables.push_back({.name = std::string(name), .line = line});
  return entry->second;
}

Model declare_stages(Draft draft, const Declarations& given) {
  const std::vector<Pattern> patterns = patterns_of(draft, given);
  const auto stages = assign(draft, draft.variables, patterns, {Kind::uncertain, Kind::recourse}, "variable");
  const auto roles = assign(draft, draft.rows, patterns, {Kind::set, Kind::robust}, "row");

  ModelData model;
  model.file = draft.file;
  for (std::size_t k = 0; k < draft.variables.size(); ++k) {
    Stage stage = Stage::first_stage;
    if (stages[k] != nullptr) stage = stages[k]->kind == Kind::uncertain ? Stage::uncertain : Stage::recourse;
    model.add_variable(draft.variables[k].name, stage, draft.variables[k].domain, draft.variables[k].line);
  }
  for (std::size_t k = 0; k < draft.rows.size(); ++k) {
    draft.rows[k].body.compact();
    draft.rows[k].owner = owner_of(model, draft.rows[k], roles[k]);
    model.add_row(std::move(draft.rows[k]));
  }
  model.set_objective(std::move(draft.objective), draft.maximizes);
  if (std::ranges::none_of(patterns, [](const Pattern& pattern) { return pattern.kind == Kind::uncertain; })) {
    model.warnings.push_back(
        fmt::format("no {} declared, so this is a plain MIP; name the scenario's variables with "
                    "@uncertain or --uncertain",
                    patterns.empty() ? "stages were" : "uncertain variable was"));
  }
  return Model(std::move(model));
}

bool matches(std::string_view pattern, std::string_view name) {
  // On a mismatch, the last star takes one more character.
  std::optional<std::pair<std::size_t, std::size_t>> retry;
  std::size_t p = 0;
  for (std::size_t n = 0; n < name.size();) {
    if (p < pattern.size() && pattern[p] == '*') {
      retry = {++p, n};
    } else if (p < pattern.size() && (pattern[p] == '?' || pattern[p] == name[n])) {
      ++p;
      ++n;
    } else if (retry) {
      p = retry->first;
      n = ++retry->second;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', p) == std::string_view::npos;
}

}  // namespace seawall
