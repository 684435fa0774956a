"""Case histories: status, clocks and suspensions as a pure function of events, a pack and a moment."""
