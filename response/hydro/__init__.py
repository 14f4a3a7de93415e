"""RAOs from panel codes, and the vessel that they describe."""
