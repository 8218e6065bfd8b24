"""A release's web site: static pages that work from any host or folder, and load nothing else."""
