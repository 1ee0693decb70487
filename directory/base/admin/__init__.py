"""The admin site, and the classes that keep its pages to one agency."""
