"""Fields of free constants, their strata, and conditions on them."""
