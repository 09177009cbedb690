"""Standing in for the hosts' own readers, in `register(override=True)` and under `nwka run`.

Each host that can be overridden has a module here, whose `plug_in` does that and returns a function
that undoes it.
"""
