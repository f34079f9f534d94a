"""Files and graphs in, and results out. Private to the package.

`read` takes a file through `formats` to a `Document`, and `posing` applies the options to that.
`output` writes results, and `streets` holds what all three need to know about places on the earth.
"""
