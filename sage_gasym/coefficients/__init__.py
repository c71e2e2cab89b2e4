"""The interface of the fields of coefficients, and what their three kinds share."""
