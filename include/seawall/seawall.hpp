#pragma once

// IWYU pragma: begin_exports
#include "seawall/ambiguity.hpp"
#include "seawall/bounds.hpp"
#include "seawall/error.hpp"
#include "seawall/expression.hpp"
#include "seawall/facility.hpp"
#include "seawall/files.hpp"
#include "seawall/model.hpp"
#include "seawall/options.hpp"
#include "seawall/result.hpp"
#include "seawall/variation.hpp"
// IWYU pragma: end_exports
