"""Branch and cut, on the simplex method of HiGHS."""
