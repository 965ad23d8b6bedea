"""Where alerts and state are published. Private."""
