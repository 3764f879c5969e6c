"""What adds up to what: by formulas, then by labels, then by arithmetic within a table."""
