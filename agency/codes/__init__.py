"""The code tables: event types, MIR codes and dispositions."""
