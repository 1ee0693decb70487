"""The one search box: addresses, crossings, streets, facilities and places, as they are typed."""
