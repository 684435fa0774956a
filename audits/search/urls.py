from django.urls import path

from audits.search.api import Search
from audits.search.views import search

pages = [path("search/", search, name="search")]
api = [path("search/", Search.as_view())]
