"""The lottery/1 protocol (docs/protocol.md). It takes values and returns values: no I/O and no clock."""
