"""Links that deliver raw text and know nothing of its meaning. Private."""
