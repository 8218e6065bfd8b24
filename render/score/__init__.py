"""A performance as a score that players can read: its form, note values, staves and MusicXML."""
