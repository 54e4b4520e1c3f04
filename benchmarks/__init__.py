"""Speed and sensitivity. Each module with no leading underscore has a `run()` that prints its figures."""
