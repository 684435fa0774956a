"""What the other settings build on."""

import secrets

import django_stubs_ext
import environ

from compliance.runtime import data_folder

django_stubs_ext.monkeypatch()
env = environ.Env()

DATA_DIR = data_folder.current()
# A command that needs no database makes no data folder, and signs nothing that outlives it.
STORED_SECRET_KEY = env.str("CAISO_SECRET_KEY", "") or data_folder.secret_key(DATA_DIR)
SECRET_KEY = STORED_SECRET_KEY or secrets.token_urlsafe(50)
DEBUG = False
BASE_URL = env.str("CAISO_BASE_URL", "http://127.0.0.1:8000").rstrip("/")
RULE_PARAMETERS = env.dict("CAISO_RULE_PARAMETERS", default={})
TIME_ZONE = "America/Los_Angeles"
USE_I18N = False
