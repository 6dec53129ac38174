# A dry run knows that nothing can be made beneath a regular file.
judge site1.json
