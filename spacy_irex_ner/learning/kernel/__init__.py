"""The hot loops, compiled. Each has a plain NumPy twin in the tests."""
