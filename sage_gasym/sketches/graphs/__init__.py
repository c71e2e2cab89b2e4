"""The sketch of a graph or a parametrization as users see it: its points, sets, report and table."""
