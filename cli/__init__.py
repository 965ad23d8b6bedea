"""Commands, terminal output, reports and plots. Private."""
