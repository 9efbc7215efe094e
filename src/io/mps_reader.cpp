#include "io/mps_reader.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "io/mps_cards.hpp"
#include "io/text.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace mps {
namespace {

struct NamedRow {
  DraftRow row;
  char type;
  std::optional<double> side{};
  std::optional<double> range{};
  /// Its quadratic entries, as they are listed.
  std::map<std::pair<int, int>, double> entries{};
};

class Reader {
 public:
  Reader(const std::string& file, bool fixed) : draft_{.file = file}, fixed_(fixed) {}

  Draft read(std::string_view text) {
    each_line(text, [&](std::string_view line, int number) {
      line_ = number;
      read_line(line);
    });
    if (heading_.section != Section::end) {
      refuse("the file ends without ENDATA, so it may be cut short; if it is whole, add the line ENDATA");
    }
    for (NamedRow& row : rows_) finish(row);
    settle_open_bounds();
    if (draft_.maximizes && !sense_is_given_ && by_pulp_4_) {
      draft_.objective.body = -1 * draft_.objective.body;
      draft_.warn(0, "the objective's signs are turned back, since PuLP 4 negates one that it maximises");
    }
    return std::move(draft_);
  }

  [[nodiscard]] int line() const { return line_; }

 private:
  [[noreturn]] void refuse(const std::string& message) const { refuse_at(draft_.file, line_, message); }

  void expect(bool found, const char* layout) const {
    if (!found) refuse(fmt::format("a line under {} must hold {}; mend this one", heading_.word, layout));
  }

  [[noreturn]] void refuse_section(std::string_view name) const {
    refuse(fmt::format("{} cannot be honoured; write what it says with plain rows and binary variables", name));
  }

  // Its files differ from those of PuLP 3 only in the exponents: 5.000000000000e1 and e-1, for e+01 and e-01.
  static bool ends_as_in_pulp_4(std::string_view line) {
    constexpr std::size_t decimals = 12;
    const std::size_t point = line.rfind('.');
    if (point == std::string_view::npos || line.size() < point + decimals + 3) return false;
    const std::string_view exponent = line.substr(point + decimals + 1);
    return std::ranges::all_of(line.substr(point + 1, decimals), is_digit) && exponent.front() == 'e' &&
           (is_digit(exponent[1]) || (exponent[1] == '-' && exponent.size() == 3));
  }

  void read_line(std::string_view line) {
    const std::string_view text = trimmed(line);
    if (text.empty()) return;
    // An indented star may begin a name.
    if (line.starts_with('*') || text.starts_with("* ") || text == "*") return read_comment(text);
    if (heading_.section == Section::end) return pass_over(line);
    if (const std::optional<Heading> heading = heading_of(line)) return begin_section(*heading);
    by_pulp_4_ = by_pulp_4_ || (heading_.section == Section::columns && ends_as_in_pulp_4(text));
    Fields fields = fixed_ ? fixed_fields(line) : Fields{};
    if (fields.empty()) fields = words_of_line(line, draft_.file, line_);
    // In the fixed form, a blank name is that of the column above.
    constexpr std::size_t third_field = 14;
    if (fixed_ && heading_.section == Section::columns && !draft_.variables.empty() &&
        trimmed(line.substr(0, third_field)).empty())
      fields.insert(fields.begin(), draft_.variables.back().name);
    const auto remark = [&](std::string_view field) {
      return field.starts_with('$') && !row_by_name_.contains(field) && !draft_.column_by_name.contains(field);
    };
    if (fields.size() > 2) fields.erase(std::find_if(fields.begin() + 2, fields.end(), remark), fields.end());
    if (fields.size() == 1 && heading_.section != Section::sense && heading_.section != Section::objective_name &&
        heading_.section != Section::unsupported && (heading_.section != Section::name || !is_space(line.front()))) {
      refuse(fmt::format("{} is not a section of MPS that is known; check its spelling", text));
    }
    read_card(fields);
  }

  // Some tools put notes after ENDATA, and some a quadratic objective, which must not be lost.
  void pass_over(std::string_view line) {
    const std::optional<Heading> heading = heading_of(line);
    if (heading && heading->section != Section::name && heading->section != Section::end)
      refuse("this line stands after ENDATA; remove it, or move ENDATA below it");
    if (!std::exchange(passes_over_, true)) draft_.warn(line_, "the text after ENDATA is passed over");
  }

  void read_comment(std::string_view text) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of('*')));
    // PuLP's only mark of a maximisation.
    if (lowercase(trimmed(text)) == "sense:maximize" && !sense_is_given_) draft_.maximizes = true;
    const Fields words = words_of(text);
    by_glpk_ = by_glpk_ || (rows_.empty() &&
                            (words == Fields{"Format:", "Free", "MPS"} || words == Fields{"Format:", "Fixed", "MPS"}));
    draft_.comment(text, line_);
  }

  void begin_section(const Heading& heading) {
    finish_products();
    heading_ = heading;
    vector_.reset();
    const Section section = heading.section;
    if ((section == Section::sense || section == Section::objective_name) && !heading.argument.empty()) {
      read_card({heading.argument});
    }
    if (section == Section::row_matrix || (section == Section::triangle && !heading.argument.empty())) {
      quadratic_ = &row(heading.argument);
    } else if (section == Section::triangle || section == Section::matrix) {
      if (!row_by_name_.contains(objective_name_)) refuse("there is no objective; add a row of type N under ROWS");
      quadratic_ = &row(objective_name_);
    }
  }

  void read_card(const Fields& fields) {
    switch (heading_.section) {
      case Section::name:
        if (fields.size() > 1 || heading_.word.empty()) refuse("expected NAME or ROWS, with which an MPS file starts");
        return;
      case Section::sense:
        return read_sense(fields);
      case Section::objective_name:
        expect(fields.size() == 1 && rows_.empty(), "one name, and come before ROWS");
        objective_name_ = fields.front();
        return;
      case Section::rows:
        return read_row(fields);
      case Section::columns:
        return read_column(fields);
      case Section::right_sides:
        return read_sides(fields, &NamedRow::side);
      case Section::ranges:
        return read_sides(fields, &NamedRow::range);
      case Section::bounds:
        return read_bound(fields);
      case Section::indicators:
        return read_indicator(fields);
      case Section::unsupported:
        refuse_section(fmt::format("the section {}", heading_.word));
      default:
        return read_product(fields);
    }
  }

  [[nodiscard]] double number(std::string_view field, bool may_be_infinite = false) const {
    const std::optional<double> value = number_of(field);
    if (!value || (std::isinf(*value) && !may_be_infinite)) {
      refuse(fmt::format("{} is not a number that can be held; write a finite one, with a decimal point", field));
    }
    return *value;
  }

  NamedRow& row(std::string_view name) {
    const auto place = row_by_name_.find(name);
    if (place == row_by_name_.end()) refuse(fmt::format("there is no row {}; list it under ROWS", name));
    return rows_[place->second];
  }

  // Some writers leave a column with no linear entry out of COLUMNS.
  int column(std::string_view name) {
    if (!draft_.column_by_name.contains(name)) {
      draft_.warn(line_, fmt::format("{} is not under COLUMNS; check its spelling", name));
    }
    return draft_.column(name, line_);
  }

  void read_sense(const Fields& fields) {
    const std::string word = lowercase(fields.front());
    draft_.maximizes = word == "max" || word == "maximize" || word == "maximise";
    expect(fields.size() == 1 && (draft_.maximizes || word == "min" || word == "minimize" || word == "minimise"),
           "MAX or MIN");
    sense_is_given_ = true;
  }

  void read_row(const Fields& fields) {
    const std::string type = lowercase(fields.front());
    if (type == "n" && fields.size() == 6) refuse("several objectives cannot be honoured; blend them into one");
    expect(fields.size() == 2 && type.size() == 1 && type.find_first_of("nlge") == 0, "N, L, G or E, and a name");
    if (!row_by_name_.emplace(fields[1], rows_.size()).second) {
      refuse(fmt::format("there is already a row {}; give each its own name", fields[1]));
    }
    rows_.push_back({.row = {}, .type = type.front()});
    rows_.back().row.name = fields[1];
    rows_.back().row.line = line_;
    if (type == "n" && objective_name_.empty()) objective_name_ = fields[1];
  }

  void read_column(const Fields& fields) {
    if (const auto marker = std::ranges::find(fields, "'marker'", lowercase); marker != fields.end()) {
      const std::string kind = lowercase(fields.back());
      if (kind != "'intorg'" && kind != "'intend'") refuse_section(fmt::format("the marker {}", fields.back()));
      in_integers_ = kind == "'intorg'";
      return;
    }
    expect(fields.size() == 3 || fields.size() == 5, "a column, and once or twice a row and a number");
    const std::size_t known = draft_.variables.size();
    const int found = draft_.column(fields.front(), line_);
    if (std::cmp_less(found + 1, known) ||
        (std::cmp_less(found, known) && draft_.variables[found].domain.integer != in_integers_)) {
      refuse(
          fmt::format("column {} comes again after others; keep its lines together, or, if these are two "
                      "variables, give each its own name",
                      fields.front()));
    }
    draft_.variables[found].domain.integer = in_integers_;
    for (std::size_t k = 1; k < fields.size(); k += 2) {
      std::vector<Term>& terms = row(fields[k]).row.body.linear.terms;
      if (!terms.empty() && terms.back().column == found) {
        refuse(fmt::format("{} has a second entry in row {}, and readers differ on what that means; keep one",
                           fields.front(), fields[k]));
      }
      terms.push_back({.column = found, .coefficient = number(fields[k + 1])});
    }
  }

  // A file may offer several right-hand sides, ranges or sets of bounds to choose from.
  void use_vector(std::string_view name) {
    if (vector_.value_or(name) != name) {
      refuse(fmt::format("{} holds both {} and {}; keep the one that is meant", heading_.word, vector_.value(), name));
    }
    vector_ = name;
  }

  void read_sides(const Fields& fields, std::optional<double> NamedRow::* side) {
    expect(fields.size() <= 5, "a name, and once or twice a row and a number");
    const std::size_t first = fields.size() % 2;
    if (first == 1) use_vector(fields.front());
    for (std::size_t k = first; k < fields.size(); k += 2) {
      NamedRow& named = row(fields[k]);
      if (named.*side) refuse(fmt::format("row {} stands twice under {}; keep one", fields[k], heading_.word));
      named.*side = number(fields[k + 1], named.type != 'n');
    }
  }

  void read_bound(const Fields& fields) {
    const std::string type = lowercase(fields.front());
    if (type == "sc" || type == "si") refuse_section(fmt::format("the semi-continuous bound {}", fields.front()));
    const bool sets_lower = type == "lo" || type == "li" || type == "fx";
    const bool sets_upper = type == "up" || type == "ui" || type == "fx";
    const bool has_value = sets_lower || sets_upper;
    expect((has_value ? fields.size() > 2 : type == "fr" || type == "mi" || type == "pl" || type == "bv") &&
               fields.size() <= 4,
           "a type such as UP, a name, a column, and for most types a number");
    // The name may be missing, and a type that needs no number may have one.
    const bool named = fields.size() == 4 || (fields.size() == 3 && !has_value &&
                                              (draft_.column_by_name.contains(fields[2]) || !number_of(fields[2])));
    if (named) use_vector(fields[1]);
    const int bounded = column(fields[named ? 2 : 1]);
    const double value = has_value || fields.size() == 4 ? number(fields.back(), true) : 0;
    std::optional<double> lower = sets_lower ? std::optional(value) : std::nullopt;
    std::optional<double> upper = sets_upper ? std::optional(value) : std::nullopt;
    if (type == "fr" || type == "mi") lower = -infinity;
    if (type == "fr" || type == "pl") upper = infinity;
    draft_.bound(bounded, lower, upper, line_);
    if (type == "li" || type == "ui") draft_.variables[bounded].domain.integer = true;
    if (type == "bv") draft_.variables[bounded].make_binary();
  }

  void read_indicator(const Fields& fields) {
    expect(fields.size() == 4 && lowercase(fields.front()) == "if", "IF, a row, a binary column, and 0 or 1");
    NamedRow& named = row(fields[1]);
    const double value = number(fields[3]);
    expect((value == 0 || value == 1) && named.type != 'n' && !named.row.condition, "0 or 1, once for each row");
    named.row.condition = {.column = column(fields[2]), .value = value == 1};
  }

  void read_product(const Fields& fields) {
    expect(fields.size() == 3 || fields.size() == 5, "two columns and a number");
    const int left = column(fields.front());
    for (std::size_t k = 1; k < fields.size(); k += 2) {
      if (!quadratic_->entries.emplace(std::pair(left, column(fields[k])), number(fields[k + 1])).second) {
        refuse(fmt::format("{} and {} stand twice under {}; keep one line", fields.front(), fields[k], heading_.word));
      }
    }
  }

  // A matrix under the heading of a triangle, or the reverse, would be read at twice or half its size.
  void finish_products() {
    if (quadratic_ == nullptr) return;
    for (const auto& [pair, value] : quadratic_->entries) {
      const auto [left, right] = pair;
      const bool mirrored = quadratic_->entries.contains({right, left});
      const bool triangle = heading_.section == Section::triangle;
      if (left != right && heading_.section != Section::row_matrix && triangle == mirrored) {
        refuse(fmt::format("the {} above lists {} and {} {}; QUADOBJ takes each pair once, and QMATRIX in both orders",
                           heading_.word, draft_.variables[left].name, draft_.variables[right].name,
                           mirrored ? "in both orders" : "only once"));
      }
      const bool halved = heading_.section == Section::matrix || (triangle && left == right);
      quadratic_->row.body.products.push_back(
          {.left = left, .right = right, .coefficient = halved ? value / 2 : value});
    }
    std::exchange(quadratic_, nullptr)->entries.clear();
  }

  void finish(NamedRow& named) {
    DraftRow& row = named.row;
    const double side = named.side.value_or(0);
    line_ = row.line;
    if (named.type == 'n') {
      if (row.name != objective_name_) {
        return draft_.warn(line_, fmt::format("row {} has type N, so it limits nothing; the objective is {}", row.name,
                                              objective_name_));
      }
      row.body.linear.constant = by_glpk_ ? side : 0 - side;
      if (by_glpk_ && side != 0) {
        draft_.warn(
            line_,
            fmt::format("the objective's constant is read as {}, since GLPK wrote this file; other tools negate it",
                        side));
      }
      draft_.objective = std::move(static_cast<ModelRow&>(row));
      return;
    }
    const double width = std::abs(named.range.value_or(named.type == 'e' ? 0 : infinity));
    const bool upward = named.type == 'g' || (named.type == 'e' && named.range.value_or(0) > 0);
    row.lower = upward ? side : std::isinf(width) ? -width : side - width;
    row.upper = !upward ? side : std::isinf(width) ? width : side + width;
    draft_.rows.push_back(std::move(row));
  }

  // Readers differ on both of these, so the choice is said.
  void settle_open_bounds() {
    if (draft_.objective.name.empty() && !objective_name_.empty()) {
      refuse_at(draft_.file, 0, fmt::format("OBJNAME names {}, which is no row of type N; mend it", objective_name_));
    }
    if (draft_.objective.name.empty()) draft_.objective.name = "objective";
    std::vector<const DraftVariable*> binaries;
    std::vector<const DraftVariable*> negatives;
    for (DraftVariable& variable : draft_.variables) {
      if (variable.domain.integer && !variable.has_lower && !variable.has_upper) {
        variable.make_binary();
        binaries.push_back(&variable);
      } else if (variable.domain.upper < 0 && !variable.has_lower) {
        variable.domain.lower = -infinity;
        negatives.push_back(&variable);
      }
    }
    const auto warn = [&](const std::vector<const DraftVariable*>& variables, const char* what) {
      if (variables.empty()) return;
      const std::string others = variables.size() > 1 ? fmt::format(" (like {} more)", variables.size() - 1) : "";
      draft_.warn(variables.front()->line, fmt::format("{}{} {}", variables.front()->name, others, what));
    };
    warn(binaries, "is an integer with no bounds, and is read as binary; a PL bound would let it exceed 1");
    warn(negatives, "has a negative upper bound and no lower one, which is read as minus infinity");
  }

  Draft draft_;
  bool fixed_;
  int line_ = 1;
  Heading heading_{};
  std::vector<NamedRow> rows_;
  NameMap<std::size_t> row_by_name_;
  std::string objective_name_;
  std::optional<std::string_view> vector_;
  NamedRow* quadratic_ = nullptr;
  bool in_integers_ = false;
  bool sense_is_given_ = false;
  bool by_glpk_ = false;
  bool by_pulp_4_ = false;
  bool passes_over_ = false;
};

}  // namespace
}  // namespace mps

bool looks_like_mps(std::string_view text) {
  text = trimmed(text);
  return text.starts_with('*') || (!text.empty() && mps::heading_of(text.substr(0, text.find('\n'))));
}

// The two forms differ only where a name holds a space, and then the free form fails.
Draft read_mps(std::string_view text, const std::string& file) {
  mps::Reader free_form(file, false);
  try {
    return free_form.read(text);
  } catch (const InputError&) {
    mps::Reader fixed_form(file, true);
    try {
      return fixed_form.read(text);
    } catch (const InputError&) {
      if (fixed_form.line() > free_form.line()) throw;
    }
    throw;
  }
}

}  // namespace seawall
