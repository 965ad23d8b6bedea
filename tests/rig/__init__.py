"""What the tests and benchmarks stand on: ships, a watch on the bench, and real processes."""
