"""The water ahead: a route on the ellipsoid, the tide, and what they leave under her keel."""
