"""The Hausdorff distance of two algebraic curves: an estimate, and proved bounds."""
