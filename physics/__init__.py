"""Pure functions and frozen values, in SI and radians unless a name says otherwise. Private."""
