#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "seawall/model.hpp"

namespace seawall {

/// A client, and a place where a facility may be built.
struct Site {
  double x = 0;
  double y = 0;
  double demand = 0;
};

/// Which columns of a table describe the sites.
struct SiteColumns {
  std::string x = "x";
  std::string y = "y";
  std::string demand = "demand";
  /// The demand is that column divided by this.
  double demand_scale = 1;
};

/// Reads a CSV file with a row of headings. Throws InputError.
std::vector<Site> read_sites(const std::filesystem::path& path, const SiteColumns& columns = {});

/// Sites with about six neighbours each within the default radius, however many there are.
std::vector<Site> random_sites(int count, std::uint32_t seed);

/// The facility location models of the paper's section 6, in which a facility induces demand at the sites around it.
/// Two consultants estimate how much, and the second's estimates are higher.
struct FacilityOptions {
  enum class Set : std::uint8_t {
    mixed_integer,  ///< At each site one of the consultants is right.
    polytope,       ///< Anything from the lower estimate of the first to the upper one of the second.
  };

  /// RFL-I, with temporary facilities as integer recourse, instead of RFL-L.
  bool temporary_facilities = false;
  Set set = Set::mixed_integer;
  /// The second consultant's estimates are 1 + r times the first's.
  double r = 0.3;
  /// At how many sites each consultant may be right. The first by default at all.
  std::optional<int> k1{};
  int k2 = 3;
  /// Induced demand totals at most this share of the installed capacity.
  double alpha = 0.5;
  /// The weight of the second stage's cost.
  double rho = 1;
  /// How far a facility induces demand.
  double radius = 6;
  /// For the costs of building and of capacity.
  std::uint32_t seed = 1;
  /// The yardstick instead: a plain MIP with induced demand at its upper estimate, and no cap on it.
  bool known = false;
};

Model facility_model(const std::vector<Site>& sites, const FacilityOptions& options = {});

}  // namespace seawall
