"""From a request to a document: the catalog, the scope and the engine."""
