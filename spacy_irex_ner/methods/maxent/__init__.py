"""The maximum entropy system that Isozaki (2001, section 2.4) compares his rules with."""
