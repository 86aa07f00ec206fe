# The tests that the README's command runs.

test_workspace
