"""What several formats are written in: text, tables, workbooks and XML."""
