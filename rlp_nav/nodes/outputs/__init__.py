"""Messages out: commands, diagnostics and the keep-out mask."""
