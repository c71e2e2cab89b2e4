"""Numbers such as ``pi`` and ``log(2)``: enclosures, proofs of zero, and short forms."""
