from django.urls import path
from rest_framework.routers import SimpleRouter

from compliance.ledger import views
from compliance.ledger.api import LogViewSet, checkpoint

pages = [
    path("log/", views.Log.as_view(), name="log"),
    path("log/checkpoint/", views.checkpoint_file, name="checkpoint"),
    path("public-key/", views.public_key_file, name="public-key"),
]

_router = SimpleRouter()
_router.register("log", LogViewSet)
api = [path("checkpoint/", checkpoint), *_router.urls]
