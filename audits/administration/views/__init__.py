"""The pages for set-up, users and coordinators."""
