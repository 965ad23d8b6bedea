"""The commands on what is aboard, and on moving it."""
