"""The zeros of a function: closed forms, sequences, isolation, and tails that have none."""
