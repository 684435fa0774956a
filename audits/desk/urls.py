from django.urls import path

from audits.desk import lists, views

pages = [path("", views.home, name="home"), path("cases/", lists.CaseList.as_view(), name="cases")]
