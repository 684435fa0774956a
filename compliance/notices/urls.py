from django.urls import path
from rest_framework.routers import SimpleRouter

from compliance.notices import views
from compliance.notices.api import NoticeViewSet

pages = [
    path("inbox/", views.Inbox.as_view(), name="inbox"),
    path("account/mail/", views.ChooseDigest.as_view(), name="digest"),
]

_router = SimpleRouter()
_router.register("notices", NoticeViewSet)
api = _router.urls
