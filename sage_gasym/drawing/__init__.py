"""Pictures: what is traced by enclosures, the window, one scene, and its writers."""
