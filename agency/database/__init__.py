"""How cadweb uses PostgreSQL: the write lock, fast queries, snapshots and the standby."""
