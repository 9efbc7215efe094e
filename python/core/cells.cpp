#include "bindings.hpp"
#include "io/scenario_file.hpp"
#include "seawall/error.hpp"

namespace seawall::python {
namespace {

constexpr int no_column = -1;

template <class Make>
Cells make_cells(std::size_t count, const Make& make) {
  Cells cells;
  cells.bodies.reserve(count);
  for (std::size_t k = 0; k < count; ++k) cells.bodies.push_back(make(k));
  return cells;
}

Cells compacted(Cells cells) {
  for (Bilinear& body : cells.bodies) body.compact();
  return cells;
}

Cells from_terms(std::size_t count, const Places& cell, const Places& left, const Places& right, const Numbers& value) {
  Cells cells{.bodies = std::vector<Bilinear>(count)};
  for (std::size_t k = 0; k < cell.size(); ++k) {
    Bilinear& body = cells.bodies.at(cell(k));
    const int first = static_cast<int>(left(k));
    if (first == no_column) {
      body.linear.constant += value(k);
    } else if (right(k) == no_column) {
      body.linear.terms.push_back({.column = first, .coefficient = value(k)});
    } else {
      body.products.push_back({.left = first, .right = static_cast<int>(right(k)), .coefficient = value(k)});
    }
  }
  return compacted(std::move(cells));
}

nb::tuple terms(const Cells& cells, const Places& places) {
  std::vector<std::int64_t> cell;
  std::vector<std::int64_t> left;
  std::vector<std::int64_t> right;
  std::vector<double> value;
  for (std::size_t k = 0; k < places.size(); ++k) {
    const auto add = [&](int first, int second, double coefficient) {
      cell.push_back(static_cast<std::int64_t>(k));
      left.push_back(first);
      right.push_back(second);
      value.push_back(coefficient);
    };
    const Bilinear& body = cells.at(places, k);
    for (const Term& term : body.linear.terms) add(term.column, no_column, term.coefficient);
    for (const Product& term : body.products) add(term.left, term.right, term.coefficient);
    if (body.linear.constant != 0) add(no_column, no_column, body.linear.constant);
  }
  return nb::make_tuple(to_numpy(std::move(cell)), to_numpy(std::move(left)), to_numpy(std::move(right)),
                        to_numpy(std::move(value)));
}

Bilinear product(const Bilinear& left, const Bilinear& right) {
  const auto varies = [](const Bilinear& factor) { return factor.holds([](int) { return true; }); };
  if (!varies(left)) return left.linear.constant * right;
  if (!varies(right)) return right.linear.constant * left;
  if (!left.products.empty() || !right.products.empty()) {
    throw InputError("a term may multiply at most two variables; give part of the product a variable of its own");
  }
  return left.linear * right.linear;
}

// The values run row by row. Each row has a label, and a name that messages give it.
std::pair<std::vector<std::size_t>, Names> summary_rows(const Numbers& values, Names labels, const Names& names) {
  ScenarioTable table{.labels = std::move(labels)};
  for (std::size_t k = 0; k < names.size(); ++k) {
    const std::size_t width = values.size() / names.size();
    table.rows.emplace_back(values.data() + k * width, values.data() + (k + 1) * width);
  }
  Names notes;
  const auto about = [&](std::size_t k, const std::string& text) { return "the row " + names[k] + " " + text; };
  std::vector<std::size_t> places = summaries_among(table, about, notes);
  return {std::move(places), std::move(notes)};
}

}  // namespace

void bind_cells(nb::module_& module) {
  module.def("summary_rows", &summary_rows);
  nb::class_<Cells>(module, "Cells")
      .def_static("constants",
                  [](const Numbers& values) {
                    return make_cells(values.size(), [&](std::size_t k) { return Linear(values(k)); });
                  })
      .def_static("from_terms", &from_terms)
      .def("terms", &terms)
      .def("plus",
           [](const Cells& cells, const Places& places, const Cells& other, const Places& others, double factor) {
             return compacted(make_cells(places.size(), [&](std::size_t k) {
               return std::move(Bilinear(cells.at(places, k)).add(other.at(others, k), factor));
             }));
           })
      .def("times",
           [](const Cells& cells, const Places& places, const Cells& other, const Places& others) {
             return compacted(make_cells(
                 places.size(), [&](std::size_t k) { return product(cells.at(places, k), other.at(others, k)); }));
           })
      .def("combine", [](const Cells& cells, std::size_t count, const Places& target, const Places& source,
                         const Numbers& weight) {
        Cells sums{.bodies = std::vector<Bilinear>(count)};
        for (std::size_t k = 0; k < target.size(); ++k) sums.bodies.at(target(k)).add(cells.at(source, k), weight(k));
        return compacted(std::move(sums));
      });
}

}  // namespace seawall::python
