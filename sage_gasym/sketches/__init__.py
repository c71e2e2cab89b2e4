"""The whole shape of a real curve: its special points, arcs, ends and components."""
