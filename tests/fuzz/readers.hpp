#pragma once

#include <string_view>

namespace seawall {

/// Hands the bytes to one of the readers, which the first byte picks. To refuse them is fine; anything else that goes
/// wrong throws, and so does a model that does not read back from our own files.
void try_reader(std::string_view bytes);

}  // namespace seawall
