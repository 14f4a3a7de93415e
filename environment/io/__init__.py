"""Reading tables, wave records and scatter tables, and fetching public records."""
