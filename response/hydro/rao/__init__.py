"""Response amplitude operators: their files, their conventions, and the linear responses that they give."""
