"""The one reader of tables, behind every import.

`open_table` finds the fields that an import wants among a file's columns and streams its rows.
The file itself is read in a child process, so no file can kill or freeze the caller.
"""

from agency.tables.fields import GEOMETRY, Field
from agency.tables.row import BadRow, Row
from agency.tables.table import Suits, Table, open_table

__all__ = ["GEOMETRY", "BadRow", "Field", "Row", "Suits", "Table", "open_table"]
