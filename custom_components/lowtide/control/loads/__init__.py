"""The kinds of load, each in a folder with its models."""
