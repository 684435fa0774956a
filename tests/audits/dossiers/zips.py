"""Taking a dossier, altering it, and what `verify_dossier` says of it."""

import hashlib
import json
import zipfile
from io import BytesIO

import pytest
from django.core.management import CommandError
from pypdf import PdfReader

from compliance.ledger import checkpoints, signing
from tests.compliance.ledger.tampering import run


class Dossier:
    def __init__(self, content, folder):
        self.path, self.key = folder / "dossier.zip", folder / "key.pem"
        self.key.write_text(run("signing_key"))
        with zipfile.ZipFile(BytesIO(content)) as archive:
            self.files = {name: archive.read(name) for name in archive.namelist()}

    def name(self, start):
        return next(name for name in self.files if name.startswith(start))

    def json(self, start):
        return json.loads(self.files[self.name(start)])

    @property
    def pdf_text(self):
        return " ".join(" ".join(p.extract_text() for p in PdfReader(BytesIO(self.files["dossier.pdf"])).pages).split())

    @property
    def all_text(self):
        plain = (content for name, content in self.files.items() if not name.startswith("packs/"))
        return b"".join(plain).decode(errors="replace") + self.pdf_text

    def sign_again(self, key=None):
        key, manifest = key or checkpoints.keys().private(), self.json("manifest.json")["content"]
        self.files["public-key.pem"] = signing.public_pem(key.public_key()).encode()
        manifest["files"] = {
            name: {"sha256": hashlib.sha256(content).hexdigest(), "size": len(content)}
            for name, content in self.files.items()
            if name != "manifest.json"
        }
        self.files["manifest.json"] = json.dumps(signing.sign(key, manifest)).encode()

    def verify(self, *arguments, key=True):
        with zipfile.ZipFile(self.path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, content in self.files.items():
                archive.writestr(name, content)
        return run("verify_dossier", self.path, *(["--key", self.key] if key else []), *arguments)

    def verdict(self):
        return json.loads(self.verify("--json"))

    def complaints(self, key=True):
        with pytest.raises(CommandError) as raised:
            self.verify(key=key)
        return str(raised.value)
