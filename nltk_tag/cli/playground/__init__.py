"""The page of `nltk-tag serve`, its server, and the process that parses for it."""
