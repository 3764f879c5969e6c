"""The page: a thin front over `api`, for those who use no terminal."""
