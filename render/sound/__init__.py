"""A performance as it is heard: MIDI and its channels, tones and strokes."""
