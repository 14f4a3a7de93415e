"""Part of Longterm. What response has probability q, and how sure are we?"""
