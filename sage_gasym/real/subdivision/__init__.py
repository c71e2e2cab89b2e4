"""The engine for any equation in a box, which it subdivides until ball arithmetic shows the arcs."""
