"""With this folder on PYTHONPATH, ironcalc seems not to be installed."""

raise ModuleNotFoundError("No module named 'ironcalc'", name="ironcalc")
