"""Branch and bound on the capacity of each pair, with node prices as the bound of each branch."""
