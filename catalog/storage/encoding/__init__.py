"""Write long lists of rhythms as Parquet, page by page.

A general writer spends most of a build finding out what is known here beforehand: that an onset
is its own index in a dictionary, and where each list starts. Everything else uses PyArrow, and
`verify` reads these files back with it. Names and numbers are those of parquet.thrift.
"""
