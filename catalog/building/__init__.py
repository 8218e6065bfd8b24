"""Plan a build, and run its tasks."""
