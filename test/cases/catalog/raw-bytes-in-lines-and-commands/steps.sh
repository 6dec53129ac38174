# Raw bytes reach a fragment and a line as they are. A command cannot be given them, so it fails and does not run.
: >/srv/lines
printf '{"classes":[],"edges":[],"resources":[%b,%b,%b,%b]}' \
  '{"type":"Concat_file","title":"/srv/joined","parameters":{"path":"/srv/joined"}}' \
  '{"type":"Concat_fragment","title":"f","parameters":{"target":"/srv/joined","content":"\xfe\xff"}}' \
  '{"type":"File_line","title":"l","parameters":{"path":"/srv/lines","line":"n\xe9"}}' \
  '{"type":"Exec","title":"e","parameters":{"command":"/bin/touch /srv/n\xe9"}}' >site.json
apply site.json
said 'not UTF-8'
cat /srv/joined /srv/lines | od -An -tx1
ls /srv
