"""From a text file, a workbook, vCards or a zip of them to rows of text."""
