"""The `matinar` command."""
