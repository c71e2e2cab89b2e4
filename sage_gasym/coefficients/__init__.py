"""Fields of coefficients, their embeddings, and how their numbers are decided and written."""
