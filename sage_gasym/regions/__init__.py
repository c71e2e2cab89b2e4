"""What two curves have in common, and the regions that curves and inequalities cut out of the plane."""
