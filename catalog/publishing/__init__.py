"""Write a release and its site."""
