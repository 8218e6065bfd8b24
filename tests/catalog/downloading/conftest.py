from loopback import network, sealed, waits  # noqa: F401
