"""Makes a simulator's runs, here or on a cluster, and keeps them."""
