# Neither another name of the old file nor a descriptor that is still open can change its copy.
echo one >/srv/linked; ln /srv/linked /srv/other; echo two >/srv/open; exec 7>>/srv/open
catalog site.yaml <<<'- { type: file, title: [/srv/linked, /srv/open], parameters: { ensure: absent } }'
apply site.yaml; echo later >/srv/other; echo later >&7
undo; show /srv/{linked,open,other}
