"""Simulated pursuers and vehicles, the engagement loop, and the safety audit."""
