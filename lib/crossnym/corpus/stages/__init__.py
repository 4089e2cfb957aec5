"""The shared stages: functions from DataFrames and settings to a table with a declared schema."""
