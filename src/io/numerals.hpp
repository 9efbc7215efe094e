// Numbers as spreadsheets show them: 1234.5, 1,234.5, 1234,5, 1.234,5 or 1 234,5.
#pragma once

#include <string>
#include <string_view>

namespace seawall {

/// Learns a file's decimal mark from the cells that allow only one reading, for the sake of cells such as 1,234.
class Numerals {
 public:
  static bool is_number(std::string_view cell);

  void learn(std::string_view cell);
  /// For a cell that need not be a number, such as the list 1,2. It can raise a doubt, but settle none.
  void notice(std::string_view cell);
  /// Throws InputError if the cell holds no number, or one that could be read in two ways. `separator` parts the
  /// cells, and `what` names this one.
  [[nodiscard]] double read(std::string_view cell, char separator, const std::string& file, int line,
                            std::string_view what) const;

 private:
  struct Marks {
    void see(std::string_view cell);

    bool point = false;
    bool comma = false;
  };

  Marks learnt_;
  Marks noticed_;
};

}  // namespace seawall
