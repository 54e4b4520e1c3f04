"""GNU Radio blocks in Python. A module with no leading underscore holds the public block of its name."""
