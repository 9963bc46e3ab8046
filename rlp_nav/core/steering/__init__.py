"""The cutting angle, and following a route with it."""
