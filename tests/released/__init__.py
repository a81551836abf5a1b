"""What each release promised, and the tests that hold later builds to it. README.md has the list."""
