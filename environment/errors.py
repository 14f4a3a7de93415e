"""The one exception that means "mend your input"."""


class InputError(ValueError):
    """Bad input. The message names the file, key or line, the cause and the fix."""
