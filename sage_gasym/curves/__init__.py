"""What the user typed, read as a curve that yields its places."""
