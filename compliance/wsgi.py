import os

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.wsgi import get_wsgi_application

from compliance.web.draining import draining
from rules.library import shipped

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "compliance.settings")

if not settings.STORED_SECRET_KEY:
    raise ImproperlyConfigured("Set CAISO_SECRET_KEY, or start the service with `serve`, which makes one.")

application = draining(get_wsgi_application())

# Every list of cases needs these. Read before the server forks, they cost each worker's first request nothing.
for _kind in shipped().case_kinds:
    shipped().versions(_kind)
