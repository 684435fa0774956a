"""One search over documents, statements, messages, requests, cases, resources and coordinators."""
