"""Plan, readings and the time in; commands with reasons out."""
