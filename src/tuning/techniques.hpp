// What `--without` can turn off. A technique changes the time that a solve takes, and never its answer.
#pragma once

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string_view>

namespace seawall {

/// Those that are part of a larger step. Workers and provers have their names in their own tables.
inline constexpr auto inner_techniques = std::to_array<std::string_view>({
    // The form.
    "reductions",
    "redundant_switches",
    "set_presolve",
    // The master.
    "components",
    "first_scenario",
    "block_copies",
    "linking_columns",
    "shared_budget",
    "implied_bounds",
    "aggregation",
    "inactive_cut_branching",
    "protection",
    "affine_scenarios",
    "any_point",
    "deeper_cuts",
    "polish",
    // The adversary.
    "secants",
    "swaps",
    "restarts",
    "block_search",
    "long_search",
    "refit",
    "rounding",
    "tableau",
    "interior_point",
    // The other methods.
    "counterpart_starts",
    "budget_branching",
    "diving",
    "row_generation",
    "relaxed_set",
    "policy_starts",
    // More than two stages.
    "held_integers",
    "path_tree",
    "complete_tree",
    "dual_dynamic",
});

struct Technique {
  /// A name that is misspelt does not compile.
  consteval Technique(const char* inner) : name(inner) {  // NOLINT(google-explicit-constructor)
    if (std::ranges::count(inner_techniques, name) == 0) throw std::logic_error("no such technique");
  }
  constexpr explicit Technique(std::string_view from_table) : name(from_table) {}

  std::string_view name;
};

}  // namespace seawall
