from django.urls import path

from audits.generated_bids import api as api_views
from audits.generated_bids import views

pages = [path("resources/<int:pk>/generated-bid/", views.generated_bid_page, name="resource-generated-bid")]
api = [
    path("generated-bid/", api_views.from_file),
    path("resources/<int:pk>/generated-bid/", api_views.of_resource),
]
