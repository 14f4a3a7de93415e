"""Part of Longterm. What does this structure do in one sea state?"""
