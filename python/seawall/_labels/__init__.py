"""Labels on the axes of arrays, and how two arrays are paired by them."""
