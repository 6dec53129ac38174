# A pull that fails its check is taken back and reported as failed. The server's next catalog is applied.
small_site; pinned
site() { echo "- { type: File, title: /srv/a, parameters: { content: $1 } }" | served_catalog; }
site bad
pull --rollback --check 'grep -q good /srv/a'; reported; show /srv/a
pull --rollback --check 'grep -q good /srv/a'; reported
site good
pull --rollback --check 'grep -q good /srv/a'; reported; status
