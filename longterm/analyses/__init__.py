"""What a user can ask for. Each sub-package has an analysis, a result and a view."""
