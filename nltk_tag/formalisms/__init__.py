"""Other formalisms, each a reader and a conversion to elementary trees."""
