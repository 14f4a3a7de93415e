"""The writers of a view: terminal text, an HTML page, and the files of an output folder."""
