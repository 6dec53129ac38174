# If what waits is gone, as after a reboot without systemd, the status says so and the next run takes the run back.
echo '- { type: file, title: /srv/a, parameters: { content: a } }' | catalog site.yaml
echo '- { type: file, title: /srv/b, parameters: { content: b } }' | catalog other.yaml
apply site.yaml --confirm 3s
kill -KILL "$(pgrep -f await-confirmation)"
await sh -c "! $TOOL status"
status; said 'should have been taken back'
apply other.yaml; ls /srv
