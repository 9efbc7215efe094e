// The lines of an MPS file: headings of sections, and cards of fields.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace seawall::mps {

using Fields = std::vector<std::string_view>;

enum class Section : std::uint8_t {
  name,
  sense,
  objective_name,
  rows,
  columns,
  right_sides,
  ranges,
  bounds,
  /// One triangle of Q in x'Qx / 2.
  triangle,
  /// All of Q in x'Qx / 2.
  matrix,
  /// All of Q in x'Qx.
  row_matrix,
  indicators,
  unsupported,
  end,
};

struct Heading {
  Section section;
  std::string_view word;
  /// The rest of the line.
  std::string_view argument;
};

std::optional<Heading> heading_of(std::string_view line);

/// The fields in the columns of the fixed form, where a name may hold spaces. Empty if the line does not fit them.
Fields fixed_fields(std::string_view line);

/// May be infinite, and may have Fortran's exponent.
std::optional<double> number_of(std::string_view field);

}  // namespace seawall::mps
