"""Which authorities are trusted, and what to do about a certificate that fails."""

import os
import ssl
import sys
from pathlib import Path

from urllib3.util import create_urllib3_context

_SETTINGS = ("SSL_CERT_FILE", "SSL_CERT_DIR", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
# OpenSSL's X509_V_ERR_ numbers.
_OUT_OF_DATE, _OTHER_NAME = (9, 10), (62, 64)


class Trust:
    """The system's authorities, and those that the usual settings name."""

    def __init__(self) -> None:
        self.context = create_urllib3_context()
        self.context.load_default_certs()
        self._unreadable: list[str] = []
        # OpenSSL has just read its own two settings, and a bundle is slow to read again.
        loaded = {os.environ.get(name) for name in _SETTINGS[:2]}
        for name in filter(os.environ.get, _SETTINGS):
            path = os.environ[name]
            try:
                if path in loaded:
                    Path(path.split(os.pathsep)[0]).stat()
                elif Path(path).is_dir():
                    self.context.load_verify_locations(capath=path)
                else:
                    self.context.load_verify_locations(path)
                loaded.add(path)
            except OSError:  # it matters only if a certificate fails
                self._unreadable.append(name)

    def mend(self, error: ssl.SSLCertVerificationError) -> str:
        if error.verify_code in _OUT_OF_DATE:
            return "Check this computer's clock, or tell the host's owner."
        if error.verify_code in _OTHER_NAME:
            return "Check the host's name, or tell its owner."
        for name in self._unreadable:
            return f"No certificates can be read from {os.environ[name]}. Correct {name}."
        mend = "If you trust its issuer, set SSL_CERT_FILE to a PEM file of that authority."
        if sys.platform == "darwin":  # the installer of python.org leaves Python with none
            mend += " If every host fails, run Python's `Install Certificates.command`."
        return mend
