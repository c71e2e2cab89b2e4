"""The cases of a curve with free constants."""
