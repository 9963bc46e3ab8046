"""The plan and the markers, for RViz."""
