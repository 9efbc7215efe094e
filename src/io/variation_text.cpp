#include "io/variation_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <span>
#include <utility>

#include "io/text.hpp"
#include "model/vary.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

class VariationReader {
 public:
  explicit VariationReader(std::string_view text) : words_(words_of(text)) {
    take_patterns();
    take_share();
    for (NameSet seen; next_ < words_.size();) {
      const std::string word = lowercase(words_[next_++]);
      if (!seen.insert(word == "up" || word == "down" || word == "both" ? "direction" : word).second)
        throw InputError(word + " repeats what is said before it; keep one");
      take_option(word);
    }
  }

  std::string name;
  Variation variation;

 private:
  void take_patterns() {
    const std::string kind = words_.empty() ? "" : lowercase(words_.front());
    const auto place = static_cast<std::size_t>(std::ranges::find(number_kinds, kind) - number_kinds.begin());
    if (place == number_kinds.size())
      throw InputError(
          "it must begin with rhs, coefficients, costs, lower or upper, as in `rhs meet* by 10% budget 3`");
    // A pattern may be called `by` too.
    next_ = 2;
    while (next_ < words_.size() && lowercase(words_[next_]) != "by") ++next_;
    if (next_ >= words_.size()) throw InputError("it lacks a pattern or a share; write `" + kind + " PATTERN by 10%`");
    const auto patterns = std::span(words_).subspan(1, next_++ - 1);
    if (static_cast<NumberKind>(place) != NumberKind::coefficients) {
      const std::array<std::string*, 5> homes{&variation.rhs, nullptr, &variation.costs, &variation.lower,
                                              &variation.upper};
      *homes.at(place) = fmt::format("{}", fmt::join(patterns, " "));
    } else if (patterns.size() == 2) {
      variation.coefficients = {std::string(patterns[0]), std::string(patterns[1])};
    } else {
      throw InputError("coefficients takes two patterns; give one for the rows, and then one for the variables");
    }
  }

  void take_share() {
    std::string_view word = value_of("by");
    const bool stands_apart = next_ < words_.size() && words_[next_] == "%";
    const bool is_percent = stands_apart || word.ends_with('%');
    if (stands_apart) {
      ++next_;
    } else if (is_percent) {
      word.remove_suffix(1);
    }
    variation.by = number_in(word, "by") / (is_percent ? 100 : 1);
    if (is_percent || variation.by <= 1) return;
    throw InputError(fmt::format("by {0} would be {1:g}%; write {0}% or {1:g}%", word, 100 * variation.by));
  }

  void take_option(const std::string& word) {
    if (word == "budget" || word == "count") {
      (word == "budget" ? variation.budget : variation.count) = number_in(value_of(word), word);
    } else if (word == "as" || word == "budget_of") {
      (word == "as" ? name : variation.budget_of) = value_of(word);
    } else if (const std::string way = word == "direction" ? lowercase(value_of(word)) : word; way != "both") {
      if (way != "up" && way != "down")
        throw InputError(way + " is not understood; after the share write budget, count, budget_of, up, down or as");
      variation.direction = way == "up" ? Direction::up : Direction::down;
    }
  }

  std::string_view value_of(const std::string& word) {
    if (next_ == words_.size()) throw InputError(word + " has no value; put one after it");
    return words_[next_++];
  }

  static double number_in(std::string_view text, const std::string& word) {
    if (const std::optional<double> number = to_number(text)) return *number;
    throw InputError(
        fmt::format("{} is followed by {}; give a number, with a decimal point if it needs one", word, text));
  }

  std::vector<std::string_view> words_;
  std::size_t next_ = 0;
};

}  // namespace

void vary_by_text(ModelData& model, std::string_view text, int line) {
  // The message below cites the file, so the model's own must not.
  const std::string file = std::exchange(model.file, "");
  try {
    const VariationReader reader(text);
    vary(model, reader.name, reader.variation);
  } catch (const InputError& error) {
    refuse_at(file, line, fmt::format("in {}vary {}: {}", line == 0 ? "--" : "@", text, error.what()));
  }
  model.file = file;
}

}  // namespace seawall
