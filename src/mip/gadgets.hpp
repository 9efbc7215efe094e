// Nonlinear conditions, written exactly as rows of a MIP. Every big-M is a bound of the variables involved.
#pragma once

#include "mip/program.hpp"

namespace seawall {

/// McCormick's rows, which are exact where a factor is at one of its bounds, so always for a binary. A sign leaves out
/// those that keep the product from falling, or from rising if it is negative.
void add_envelope(Program& program, const Linear& product, const Linear& first, const Linear& second, double sign = 0);

/// Equals the bounded integer: its lower bound plus new binaries times powers of two, least first.
Linear in_binary_digits(Program& program, int column);

/// Equals `expression`. Each product needs two bounded factors; unless one is an integer, the program becomes
/// nonconvex.
Linear linearize(Program& program, const Bilinear& expression);

/// Can be as large as `expression`, and no larger. That takes half the rows.
Linear at_most(Program& program, const Bilinear& expression);

/// Can take the value of `expression`, among others: each product becomes its McCormick envelope.
Linear envelop(Program& program, const Bilinear& expression);

/// The two are not both positive. Each needs an upper bound. Returns a binary that is 1 if the first is positive, or a
/// constant where the bounds decide.
Linear add_complementarity(Program& program, const Linear& first, const Linear& second);

/// A binary that may be 1 only where `expression >= threshold`; the constant 0 where that never holds.
Linear add_switch(Program& program, const Linear& expression, double threshold);

}  // namespace seawall
