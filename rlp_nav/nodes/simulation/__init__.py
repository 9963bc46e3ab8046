"""Parts of the two simulator nodes, and of the demo."""
