"""Settings, all from the environment. docs/reference/settings.md is generated from the `#:` comments."""

from compliance.settings.access import *
from compliance.settings.api import *
from compliance.settings.apps import *
from compliance.settings.background import *
from compliance.settings.database import *
from compliance.settings.environment import *
from compliance.settings.files import *
from compliance.settings.logs import *
