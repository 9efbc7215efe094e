#include "bindings.hpp"
#include "cli/command.hpp"
#include "seawall/error.hpp"

namespace seawall::python {
namespace {

// `find_backend` gets the name after `--backend`.
int run_command(const std::vector<nb::bytes>& arguments, const nb::callable& find_backend) {
  std::vector<const char*> words;
  for (const nb::bytes& word : arguments) words.push_back(word.c_str());
  return cli::run(static_cast<int>(words.size()), words.data(), [&](const std::string& name) {
    try {
      return backend_of(call(find_backend, name));
    } catch (const nb::python_error& error) {
      throw InputError(nb::str(error.value()).c_str());
    }
  });
}

void bind(nb::module_& module) {
  // Users' models may outlive the module when Python exits.
  nb::set_leak_warnings(false);
  module.attr("version") = SEAWALL_VERSION;
  for (const nb::object& error : {nb::object(nb::exception<InputError>(module, "InputError", PyExc_ValueError)),
                                  nb::object(nb::exception<SolverError>(module, "SolverError", PyExc_RuntimeError))}) {
    error.attr("__module__") = "seawall";
  }
  module.attr("InputError").attr("__doc__") =
      "A model, file or option that cannot be used. The message gives the cause and the cure. It is a ValueError.";
  module.attr("SolverError").attr("__doc__") =
      "The MIP solver failed or contradicted itself, so that no bound can be trusted. It is a RuntimeError.";
  bind_cells(module);
  bind_model(module);
  bind_numbers(module);
  bind_expectation(module);
  bind_backend(module);
  module.def("run_command", &run_command);
}

}  // namespace
}  // namespace seawall::python

// NOLINTNEXTLINE(performance-unnecessary-value-param, modernize-avoid-c-arrays,
// cppcoreguidelines-avoid-non-const-global-variables)
NB_MODULE(_core, module) { seawall::python::bind(module); }
