"""Missions: their legs, their one deadline, and their rehearsal."""
