from loopback import network, sealed, trusted, waits  # noqa: F401
