"""The sea states in which a structure keeps within its limits."""
