"""Files of rhythms as people and programs write them: from bytes to lines, cells and records."""
