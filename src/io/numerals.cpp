#include "io/numerals.hpp"

#include <fmt/format.h>

#include "io/text.hpp"
#include "model/model_data.hpp"

namespace seawall {
namespace {

std::optional<double> with_decimal_mark(std::string_view cell, char mark) {
  const std::string groupers{mark == '.' ? ',' : '.', ' ', '\''};
  const std::size_t start = cell.find_first_of("+-") == 0 ? 1 : 0;
  const std::size_t end = std::min(cell.size(), cell.find_first_not_of("0123456789" + groupers, start));
  const std::string_view whole = cell.substr(start, end - start);
  std::string plain(cell.substr(0, start));
  const std::size_t first = whole.find_first_of(groupers);
  const bool grouped = first != std::string_view::npos;
  if (grouped && (first == 0 || first > 3 || whole.front() == '0' || (whole.size() - first) % 4 != 0)) return {};
  // No one groups the digits of 1.234e5.
  if (grouped && cell.find_first_of("eE") != std::string_view::npos) return {};
  for (std::size_t k = 0; k < whole.size(); ++k) {
    const bool gap = grouped && k >= first && (k - first) % 4 == 0;
    if (gap ? whole[k] != whole[first] : !is_digit(whole[k])) return {};
    if (!gap) plain += whole[k];
  }
  plain += cell.substr(end);
  if (end < cell.size() && cell[end] == mark) plain[plain.size() - (cell.size() - end)] = '.';
  return to_number(plain);
}

}  // namespace

bool Numerals::is_number(std::string_view cell) { return with_decimal_mark(cell, '.') || with_decimal_mark(cell, ','); }

void Numerals::Marks::see(std::string_view cell) {
  if (cell.find_first_of(".,") == std::string_view::npos) return;
  const bool with_point = with_decimal_mark(cell, '.').has_value();
  const bool with_comma = with_decimal_mark(cell, ',').has_value();
  point = point || (with_point && !with_comma);
  comma = comma || (with_comma && !with_point);
}

void Numerals::learn(std::string_view cell) { learnt_.see(cell); }

void Numerals::notice(std::string_view cell) { noticed_.see(cell); }

double Numerals::read(std::string_view cell, char separator, const std::string& file, int line,
                      std::string_view what) const {
  const std::optional<double> point = with_decimal_mark(cell, '.');
  const std::optional<double> comma = with_decimal_mark(cell, ',');
  if (!point && !comma) {
    refuse_at(
        file, line,
        fmt::format("{} is \"{}\", which is not plainly a number; write it with a decimal point and no other marks",
                    what, cell));
  }
  if (!point || !comma || *point == *comma) return point ? *point : *comma;
  // Failing other signs, semicolons go with decimal commas, and all other separators with points.
  const bool has_point = cell.find('.') != std::string_view::npos;
  if (learnt_.point != learnt_.comma) return learnt_.point ? *point : *comma;
  const bool doubted = separator != ',' && (has_point ? noticed_.comma : noticed_.point);
  if (!learnt_.point && !doubted && has_point != (separator == ';')) return has_point ? *point : *comma;
  refuse_at(file, line,
            fmt::format("{} is \"{}\", which could be {} or {}; write it without a mark between the thousands, or with "
                        "a fourth decimal",
                        what, cell, *point, *comma));
}

}  // namespace seawall
