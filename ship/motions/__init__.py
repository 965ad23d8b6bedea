"""A ship in waves: its strips, and the table of its motions."""
