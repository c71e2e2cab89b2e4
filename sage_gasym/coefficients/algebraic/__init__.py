"""Number fields, their embeddings, and radicals."""
