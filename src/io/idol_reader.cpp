#include "io/idol_reader.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "io/pseudo_variables.hpp"
#include "io/text.hpp"

namespace seawall {
namespace {

using Words = std::vector<std::string_view>;

class Joiner {
 public:
  explicit Joiner(Draft model) : draft_(std::move(model)) {
    for (int number = 0; DraftRow& row : draft_.rows) {
      // A row that gains a u must hold for every u.
      row.owner_is_declared = true;
      if (!row_by_name_.emplace(row.name, number++).second) {
        refuse_at(draft_.file, row.line, fmt::format("there is already a row {}; give each its own name", row.name));
      }
    }
  }

  void add_set(Draft set) {
    fold_pseudo_variables(set);
    Binding joined;
    for (const DraftVariable& variable : set.variables) {
      const bool decision = draft_.column_by_name.contains(variable.name);
      const int column = draft_.column(variable.name, 0);
      if (!decision)
        draft_.variables[column] = {.name = variable.name, .domain = variable.domain, .stage = Stage::uncertain};
      joined.push_back(Linear::of(column));
    }
    for (DraftRow& row : set.rows) {
      row.substitute(joined);
      row.owner = Owner::adversary;
      row.owner_is_declared = true;
      row.line = 0;
      draft_.rows.push_back(std::move(row));
    }
    draft_.warnings.insert(draft_.warnings.end(), set.warnings.begin(), set.warnings.end());
  }

  void add_parameters(const NamedText& source) {
    read(source, {"@rhs", "@obj", "@mat"}, [&](const Words& words) {
      const std::size_t wanted = section_ == "@mat" ? 4 : 3;
      const std::optional<double> value = to_number(words.back());
      if (words.size() != wanted || !value) {
        refuse("expected `row u number` under @RHS, `column u number` under @OBJ, or `row column u number` under @MAT");
      }
      const Linear change = *value * Linear::of(column(words[wanted - 2], true));
      Bilinear& body = section_ == "@obj" ? draft_.objective.body : row(words.front()).body;
      body.add(section_ == "@rhs" ? -change : Linear::of(column(words[wanted - 3], false)) * change, 1);
    });
  }

  void add_stages(const NamedText& source) {
    // Of the variables and of the rows.
    std::array<std::optional<double>, 2> stated;
    std::array<double, 2> listed{};
    const Words sections{"@numvars",    "@numconstrs", "@varsbegin", "@varsend", "@constrsbegin",
                         "@constrsend", "@name",       "@mps",       "@lp"};
    read(source, sections, [&](const Words& words) {
      if (section_.starts_with("@num")) {
        if (words.size() > 1 || !to_number(words.front())) refuse("expected a count");
        stated.at(section_ == "@numvars" ? 0 : 1) = to_number(words.front());
      } else if (section_ == "@varsbegin") {
        add_recourse(words);
        ++listed[0];
      } else if (section_ == "@constrsbegin") {
        for (const std::string_view name : words) row(name);
        listed[1] += static_cast<double>(words.size());
      } else if (section_.ends_with("end")) {
        refuse("this line is in no section; move it, or remove it");
      }
    });
    if (stated[0] != listed[0] || stated[1].value_or(0) != listed[1]) {
      refuse(
          fmt::format("the file lists {} variables and {} rows, which is not what @NUMVARS and @NUMCONSTRS say; it "
                      "may be cut short",
                      listed[0], listed[1]));
    }
  }

  Draft finish() { return std::move(draft_); }

 private:
  [[noreturn]] void refuse(const std::string& message) const { refuse_at(file_, line_, message); }

  template <class Visit>
  void read(const NamedText& source, const Words& sections, const Visit& visit) {
    file_ = source.file;
    line_ = 1;
    section_.clear();
    each_line(source.text, [&](std::string_view line, int number) {
      Words words = words_of_line(line, file_, number);
      if (words.empty()) return;
      line_ = number;
      const bool heading = words.front().starts_with('@');
      if (heading) section_ = lowercase(words.front());
      if (std::ranges::find(sections, section_) == sections.end()) {
        refuse(fmt::format("expected a section of this kind of file, such as {}, but found {}", sections.front(),
                           words.front()));
      }
      if (heading) words.erase(words.begin());
      if (!words.empty()) visit(words);
    });
  }

  DraftRow& row(std::string_view name) {
    const auto place = row_by_name_.find(name);
    if (place == row_by_name_.end()) refuse(fmt::format("{} has no row {}; check the spelling", draft_.file, name));
    return draft_.rows[place->second];
  }

  [[nodiscard]] int column(std::string_view name, bool uncertain) const {
    const auto place = draft_.column_by_name.find(name);
    if (place == draft_.column_by_name.end() ||
        (draft_.variables[place->second].stage == Stage::uncertain) != uncertain) {
      refuse(fmt::format("{} is no {}; check the spelling, and the order of the words", name,
                         uncertain ? "uncertain variable of the set" : "column of the model"));
    }
    return place->second;
  }

  void add_recourse(const Words& words) {
    const std::optional<double> cost = words.size() == 1 ? 0 : to_number(words.back());
    if (words.size() > 2 || !cost) refuse("expected a column and the number 0");
    if (*cost != 0) {
      refuse(
          fmt::format("{} has a cost of its own here, which describes the follower of a bilevel problem, not a "
                      "recourse; if the model is two-stage, make it 0 and keep all costs in the model",
                      words.front()));
    }
    draft_.variables[column(words.front(), false)].stage = Stage::recourse;
  }

  Draft draft_;
  NameMap<int> row_by_name_;
  std::string file_;
  int line_ = 0;
  std::string section_;
};

}  // namespace

Draft join_idol_files(Draft model, Draft set, const NamedText& parameters, const std::optional<NamedText>& stages) {
  Joiner joiner(std::move(model));
  joiner.add_set(std::move(set));
  joiner.add_parameters(parameters);
  if (stages) joiner.add_stages(*stages);
  return joiner.finish();
}

}  // namespace seawall
