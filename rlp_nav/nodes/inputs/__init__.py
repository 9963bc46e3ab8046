"""Messages in: each module turns one kind into calls on the evader."""
