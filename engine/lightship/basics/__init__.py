"""What every layer uses: findings, numbers and words as people type them, and reading and writing files."""
