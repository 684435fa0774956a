"""The foundation of the service: settings, and a small app for each shared noun."""
