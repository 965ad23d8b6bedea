"""Voyages ashore: numbered batches leave the ship, and are kept and queried as Parquet."""
