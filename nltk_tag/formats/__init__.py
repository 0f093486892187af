"""Grammar file formats, over one text decoder and one scanner."""
