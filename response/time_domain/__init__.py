"""The batched time-domain simulator that the built-in structures share."""
