# A dry undo does not count on the processes of a service that it would stop first.
catalog site.yaml <<'END'
- { type: user, title: webapp, parameters: { system: true } }
- type: service
  title: d
  parameters:
    provider: base
    ensure: running
    require: User[webapp]
    start: /sbin/start-stop-daemon -S -b -m -p /run/d.pid -c webapp -x /bin/sleep -- 600
    stop: /sbin/start-stop-daemon -K -R 5 -p /run/d.pid
    status: /sbin/start-stop-daemon -T -p /run/d.pid
END
apply site.yaml
undo --noop; said 'present -> absent'
undo; account webapp
