#pragma once

#include <vector>

#include "model/algebra.hpp"

namespace seawall {

/// True only for a totally unimodular matrix, given by its compact rows. It knows the incidence matrices of networks
/// and of bipartite graphs, matrices of consecutive ones, and their transposes, each with any unit or repeated lines.
bool is_recognisably_unimodular(const std::vector<Linear>& rows);

}  // namespace seawall
