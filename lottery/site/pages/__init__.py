"""The site's pages and downloads, as bytes. Templates escape every value."""
