# Realizing one mount of a library also realizes what it requires, and nothing else.
include: library/mounts.yaml
realize:
  - Mount[/srv/cache]
