"""The built-in structures, a sub-package each."""
