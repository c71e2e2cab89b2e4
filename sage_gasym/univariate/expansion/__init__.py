"""The transseries of a function at one end."""
