"""Showing what a check found: on a copy of the file, in a table of a whole class, or as a grid for the page."""
