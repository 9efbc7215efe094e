// What it takes to go through all bases of an LP with a few rows.
#pragma once

#include <vector>

namespace seawall {

using Matrix = std::vector<std::vector<double>>;

/// Empty if the matrix is singular.
Matrix inverse(Matrix matrix);

/// Those with exactly `size` of `count` things, and those with up to so many.
double count_subsets(double count, double size);
double count_subsets_up_to(double count, double size);

std::vector<int> first_subset(int size);
/// Steps through the subsets of 0 .. count - 1 that have the subset's size. False after the last.
bool next_subset(std::vector<int>& subset, int count);

}  // namespace seawall
