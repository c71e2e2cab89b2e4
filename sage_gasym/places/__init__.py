"""Fields, series and Newton-Puiseux expansions. Nothing here knows of asymptotes."""
