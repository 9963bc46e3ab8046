"""Escape plans, holding and dead reckoning: all that the promise rests on."""
