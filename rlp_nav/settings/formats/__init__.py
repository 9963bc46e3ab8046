"""The files that other programs write: missions, and lists of sites."""
