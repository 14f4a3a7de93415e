"""Users' text files, however they were saved: decoding, tables and numbers."""
