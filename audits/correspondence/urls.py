from django.urls import path

from audits.correspondence import views

pages = [path("letters/<int:pk>/", views.letter, name="letter")]
