// The frame of an SVG chart: its axes, its grid and its legend.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "model/algebra.hpp"

namespace seawall::report {

/// Maps values to pixels, and ends on round numbers.
struct Axis {
  Axis(Interval values, double least_step, Interval pixel_span);

  [[nodiscard]] double pixel(double value) const;
  [[nodiscard]] std::vector<double> ticks() const;

  Interval pixels;
  double step = 0;
  /// In steps.
  double first = 0;
  double last = 1;
};

class Figure {
 public:
  /// Draws the vertical axis. One of the next two must follow.
  Figure(const std::string& description, Interval values, double least_step = 0);
  void number_across(Interval values, double least_step, const std::string& title);
  /// The names are at 0, 1, 2 and so on. As many are written as fit.
  void name_across(const std::vector<std::string>& names, const std::string& title = "");

  [[nodiscard]] double x(double value) const { return across_.pixel(value); }
  [[nodiscard]] double y(double value) const { return up_.pixel(value); }
  [[nodiscard]] Interval xs() const { return across_.pixels; }
  /// From the bottom to the top.
  [[nodiscard]] Interval ys() const { return up_.pixels; }

  void add(const std::string& elements) { svg_ += elements; }
  /// `style` names classes of the style sheet.
  void add_path(const std::string& style, const std::string& path);
  [[nodiscard]] std::string svg() const { return svg_ + "</svg>"; }

 private:
  void write_below(double x, int line, const std::string& words);

  Axis up_;
  Axis across_;
  std::string svg_;
};

/// Styles and their meanings.
using Keys = std::vector<std::pair<std::string, std::string>>;

std::string legend(const Keys& keys);
/// A chart under its own legend.
std::string with_legend(const Keys& keys, const Figure& figure);
/// Empty if the figures are.
std::string side_by_side(const std::string& figures);

}  // namespace seawall::report
