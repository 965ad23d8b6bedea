"""How far each reading and entry can be believed. Private."""
