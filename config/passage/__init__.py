"""Routes, charts and tides, and the plan that is built from them."""
