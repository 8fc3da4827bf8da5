"""Entities for people to look at: in a terminal, or on a page that needs no other file."""
