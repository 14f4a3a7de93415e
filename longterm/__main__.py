"""`python -m longterm` is the `longterm` command."""

from longterm.cli import main

if __name__ == "__main__":
    main()
