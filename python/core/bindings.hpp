// The module `seawall._core`, on which the Python package stands. It is no part of the public surface.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <cstdint>
#include <memory>
#include <vector>

#include "gil.hpp"
#include "model/algebra.hpp"
#include "seawall/files.hpp"

namespace seawall::python {

template <class Number>
using Array = nb::ndarray<const Number, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Places = Array<std::int64_t>;
using Numbers = Array<double>;
using Names = std::vector<std::string>;
using Pairs = std::vector<Values::Entry>;

inline Values values_from(const Pairs& pairs) {
  Values values;
  for (const auto& [name, value] : pairs) values.set(name, value);
  return values;
}

/// A NumPy array that owns the numbers.
template <class Number>
nb::object to_numpy(std::vector<Number> numbers) {
  auto owned = std::make_unique<std::vector<Number>>(std::move(numbers));
  const nb::capsule owner(owned.get(), [](void* held) noexcept { delete static_cast<std::vector<Number>*>(held); });
  std::vector<Number>& kept = *owned.release();
  return nb::ndarray<nb::numpy, Number>(kept.data(), {kept.size()}, owner).cast();
}

/// The entries of an array of expressions. Python keeps the shape, as an array of places in here.
struct Cells {
  [[nodiscard]] const Bilinear& at(const Places& places, std::size_t k) const { return bodies.at(places(k)); }

  std::vector<Bilinear> bodies;
};

/// Says which rows of the planner seem meant for the set. Empty if none do.
std::string hint_on_misplaced_rows(const Model& model);

/// The values run row by row, and there is a label for each row.
ScenarioTable table_from(const Names& names, const Numbers& values, const Names& labels);

/// The text of a result file, with these notes first.
std::string text_of(Result result, const Model& model, const Names& notes);

/// A list for each of its members, in their order.
Declarations declarations_from(const std::vector<Names>& patterns);

/// None gives HiGHS.
std::shared_ptr<Backend> backend_of(const nb::object& backend);

void bind_cells(nb::module_& module);
void bind_model(nb::module_& module);
void bind_numbers(nb::module_& module);
void bind_answers(nb::class_<Model>& model_class);
void bind_policies(nb::class_<Model>& model_class);
void bind_expectation(nb::module_& module);
void bind_backend(nb::module_& module);

}  // namespace seawall::python
