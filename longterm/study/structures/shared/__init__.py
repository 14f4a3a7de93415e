"""The keys and the steps that several built-in structures share."""
