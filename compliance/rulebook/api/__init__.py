"""The routes of the API, with their serializers."""
