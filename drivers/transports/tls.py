"""TLS from the files that a ship file names."""

import ssl
from pathlib import Path

from ...config.errors import InputError


def tls_context(
    folder: Path, ca_file: str | None, cert_file: str | None = None, key_file: str | None = None
) -> ssl.SSLContext:
    ca, cert, key = (name and folder / name for name in (ca_file, cert_file, key_file))
    try:
        context = ssl.create_default_context(cafile=ca)
        if cert:
            context.load_cert_chain(cert, key)
    except OSError as error:
        remedy = "Check that each is a PEM file that this user may read."
        place = ", ".join(str(name) for name in (ca, cert, key) if name)
        raise InputError(place, f"TLS cannot be set up ({error})", remedy) from None
    if ca:
        # Python 3.13 would refuse a ship's own CA that was made with no key usage extension, as
        # Mosquitto's manual makes it. The chain and the host's name are still verified.
        context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    return context
