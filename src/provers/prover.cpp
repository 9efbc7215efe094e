#include "provers/prover.hpp"

#include <array>

namespace seawall {

// Those that are exact and know their effort beforehand get the largest shares, and the MIPs whose effort nobody
// can foresee get the smallest.
std::span<const ProverEntry> all_provers() {
  static constexpr std::array table{
      ProverEntry{.name = "blocks", .make = make_independent_blocks, .share = 16},
      ProverEntry{.name = "listing", .make = make_listing, .share = 4},
      ProverEntry{.name = "branching", .make = make_branching, .share = 4, .share_with_integer_recourse = 2},
      ProverEntry{.name = "cover", .make = make_cover, .share = 2},
      ProverEntry{.name = "outer_approximation", .make = make_outer_approximation, .share = 4},
      ProverEntry{.name = "sparse_policy", .make = make_sparse_policy, .share = 1},
      ProverEntry{.name = "least_squares_policy", .make = make_least_squares_policy, .share = 0.5},
      ProverEntry{.name = "dual_mip", .make = make_dual_mip, .share = 1.0 / 8},
      ProverEntry{.name = "dense_policy", .make = make_dense_policy, .share = 1},
      ProverEntry{.name = "binary_policy", .make = make_binary_policy, .share = 8},
      ProverEntry{.name = "level", .make = make_level, .share = 1.0 / 32, .share_with_integer_recourse = 2},
  };
  return table;
}

const ProverEntry& entry_of(MakeProver* make) { return *std::ranges::find(all_provers(), make, &ProverEntry::make); }

}  // namespace seawall
