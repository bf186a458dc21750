"""From events to outages: what protection makes of each event, and what that takes out until when."""
