"""Keys in a backup. Each function returns what the operator should be told."""

from django.conf import settings

from compliance.backups.archive import PUBLIC_KEYS, Reader, Writer
from compliance.disk import make_folder, write_whole
from compliance.ledger import checkpoints, signing
from compliance.runtime import data_folder
from rules.errors import InputError

_SIGNING_KEY, _SECRET_KEY = f"private-keys/{signing.PRIVATE_KEY}", f"private-keys/{data_folder.SECRET_KEY}"


def add(writer: Writer, *, private: bool) -> list[str]:
    """Add the public keys to a backup, and with `private` the signing key and the secret key too."""
    keys = checkpoints.keys()
    if private:
        keys.private()  # there is none until something has been signed
    for key in keys.public():
        writer.add(f"{PUBLIC_KEYS}public-{signing.fingerprint(key)}.pem", [signing.public_pem(key).encode()])
    if not private:
        return [
            "It holds the public keys, which are all that `verify` needs. It holds no private key: keep "
            f"{keys.folder / signing.PRIVATE_KEY} and the secret key elsewhere, or use --with-private-keys."
        ]
    writer.add(_SIGNING_KEY, [(keys.folder / signing.PRIVATE_KEY).read_bytes()])
    writer.add(_SECRET_KEY, [settings.SECRET_KEY.encode()])
    return ["It holds the private signing key and the secret key. Whoever can read it can sign as this service."]


def restore(reader: Reader) -> list[str]:
    """Put a backup's keys in place. A signing key that is already here is kept."""
    _check(reader)
    keys, said = checkpoints.keys(), []
    make_folder(keys.folder)
    for name in reader.under(PUBLIC_KEYS):
        if not (path := keys.folder / name).exists():
            write_whole(path, reader.read(PUBLIC_KEYS + name))
        said.append(f"`verify` now trusts the backup's key {signing.fingerprint(signing.read_public_key(path))}.")
    return [*said, _restore_signing_key(reader), _restore_secret_key(reader)]


def _check(reader: Reader) -> None:
    """Once it is in place, a key that cannot be read would stop the service, and a second restore."""
    for name in reader.under(PUBLIC_KEYS):
        signing.public_key_in(reader.read(PUBLIC_KEYS + name), f"The backup's {name}")
    if _SIGNING_KEY in reader.manifest.files:
        signing.private_key_in(reader.read(_SIGNING_KEY), f"The backup's {signing.PRIVATE_KEY}")
    if _SECRET_KEY in reader.manifest.files:
        try:
            reader.read(_SECRET_KEY).decode()
        except UnicodeDecodeError as error:
            raise InputError(f"The backup's {data_folder.SECRET_KEY} is not text.") from error


def _restore_signing_key(reader: Reader) -> str:
    path = checkpoints.keys().folder / signing.PRIVATE_KEY
    if path.exists():
        return f"The private key that was already at {path} is kept, and signs from now on."
    if _SIGNING_KEY not in reader.manifest.files:
        return (
            f"The backup holds no private key. To go on signing with the old one, put it at {path} before you start "
            "the service. Otherwise a new one is made, and old signatures still verify."
        )
    write_whole(path, reader.read(_SIGNING_KEY))
    return f"The private signing key is restored to {path}."


def _restore_secret_key(reader: Reader) -> str:
    """The one that it replaces was made with this empty data folder, and protects nothing yet."""
    if _SECRET_KEY not in reader.manifest.files:
        return "The backup holds no secret key. Passwords and API tokens work without it."
    write_whole(path := settings.DATA_DIR / data_folder.SECRET_KEY, reader.read(_SECRET_KEY))
    return f"The secret key is restored to {path}. CAISO_SECRET_KEY, if set, overrides it."
