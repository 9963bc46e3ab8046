"""Reports in, reaches out."""
