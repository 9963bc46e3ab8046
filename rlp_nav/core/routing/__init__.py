"""The shortest way round the zones."""
