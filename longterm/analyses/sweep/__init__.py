"""One study over many values of its keys."""
