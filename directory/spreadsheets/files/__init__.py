"""From a CSV, XLSX or vCard file to rows of text."""
