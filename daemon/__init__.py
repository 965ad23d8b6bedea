"""The watch, its alerts, the voyage log and the service. Private."""
