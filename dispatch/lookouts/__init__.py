"""Lookouts (BOLOs): a person or vehicle that the room and the cars are watching for."""
