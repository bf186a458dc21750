"""The study as a Word document that an engineer can send to a client."""
