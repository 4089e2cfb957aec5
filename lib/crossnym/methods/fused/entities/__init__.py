"""Who is meant: the names of one entity, the entity of each mention, and the rows that follow."""
