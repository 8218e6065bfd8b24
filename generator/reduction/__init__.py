"""The default method: reduce a rhythm to its cores, and combine their complements."""
