"""The engine for polynomial equations and signs. It sweeps a line across a curve."""
