from django.urls import path
from rest_framework.routers import SimpleRouter

from audits.correspondence import api as api_views
from audits.correspondence import views
from audits.correspondence.webhooks import views as webhook_views
from audits.correspondence.webhooks.api import WebhookViewSet

pages = [
    path("letters/<int:pk>/", views.letter, name="letter"),
    path("calendar-feed/", views.calendar_feed, name="calendar-feed"),
    path("calendar-feed/<slug:secret>.ics", views.calendar_file, name="calendar-feed-file"),
    path("deliveries/", views.deliveries, name="deliveries"),
    path("webhooks/", webhook_views.webhooks, name="webhooks"),
    path("webhooks/add/", webhook_views.Add.as_view(), name="webhook-add"),
    path("webhooks/<int:pk>/", webhook_views.webhook, name="webhook"),
    path("webhooks/<int:pk>/change/", webhook_views.Change.as_view(), name="webhook-change"),
]

_router = SimpleRouter()
_router.register("letters", api_views.LetterViewSet)
_router.register("webhooks", WebhookViewSet)
_router.register("failed-mail", api_views.FailedMail, "failed-mail")
_router.register("failed-webhooks", api_views.FailedWebhooks, "failed-webhooks")
api = [path("calendar-feed/", api_views.FeedView.as_view()), *_router.urls]
