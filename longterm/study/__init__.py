"""The study file: its keys, and the models that they describe."""
