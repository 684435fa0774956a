from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.dossiers import views
from audits.dossiers.api import DossierViewSet

pages = [path("cases/<int:pk>/dossier/", views.dossier, name="dossier")]

_router = SimpleRouter()
_router.register("cases", DossierViewSet, "case")
api = _router.urls
