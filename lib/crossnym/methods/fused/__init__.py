"""The default method. `method.py` is its outline."""
