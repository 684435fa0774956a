from django.db import models


class Market(models.TextChoices):
    DAM = "DAM", "Day-Ahead Market"
    RTM = "RTM", "Real-Time Market"


class BidType(models.TextChoices):
    START_UP = "start_up", "Start-up"
    MINIMUM_LOAD = "minimum_load", "Minimum load"
    ENERGY = "energy", "Energy"
