"""Functions from DataFrames and settings to a DataFrame with a declared schema."""
