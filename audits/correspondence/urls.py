from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.correspondence import views
from audits.correspondence.api import FailedMail, FailedWebhooks, FeedView, LetterViewSet
from audits.correspondence.webhooks.api import WebhookViewSet
from audits.correspondence.webhooks.views import AddWebhook, ChangeWebhook, webhook, webhooks

pages = [
    path("letters/<int:pk>/", views.letter, name="letter"),
    path("calendar-feed/", views.calendar_feed, name="calendar-feed"),
    path("calendar-feed/<slug:secret>.ics", views.calendar_file, name="calendar-feed-file"),
    path("deliveries/", views.deliveries, name="deliveries"),
    path("webhooks/", webhooks, name="webhooks"),
    path("webhooks/add/", AddWebhook.as_view(), name="webhook-add"),
    path("webhooks/<int:pk>/", webhook, name="webhook"),
    path("webhooks/<int:pk>/change/", ChangeWebhook.as_view(), name="webhook-change"),
]

_router = SimpleRouter()
_router.register("letters", LetterViewSet)
_router.register("webhooks", WebhookViewSet)
_router.register("failed-mail", FailedMail, "failed-mail")
_router.register("failed-webhooks", FailedWebhooks, "failed-webhooks")
api = [path("calendar-feed/", FeedView.as_view()), *_router.urls]
