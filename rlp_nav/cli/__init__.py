"""The `rlp_nav` command line."""
