"""Part of Longterm. How often does each sea state occur?"""
