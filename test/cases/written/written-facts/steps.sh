# Facts are read only when they are used. The expected values come from ip, /proc and findmnt.
mkdir -p /etc/catalog-agent/facts.d /srv/disk; mount -t tmpfs -o size=8m disk /srv/disk; cd /etc/catalog-agent/facts.d
echo 'rack: { row: 4 }' >a.yaml; echo role=db >b.txt; echo role=old >b.txt.bak
echo 'echo ran >>/run/ran; echo role=web' >c; chmod +x c; cd /run
printf '%s\n' 'variables: { all: "${{ facts }}" }' 'resources: [{ type: notify, title: "${{ all.hostname }}" }]' >site.yaml
WRAP='strace -f -o /run/trace -e trace=%file,read' apply site.yaml; grep -cE 'facts\.d|/sys/class/(net|dmi)' /run/trace
catalog site.yaml <<'YAML'
- type: file
  title: /srv/facts
  when: { facts.memory.system.total_bytes: { above: 1000000 }, facts.kernelrelease: { version: { at_least: 3.10 } } }
  parameters:
    content: |
      ${{ facts.site.role }} ${{ facts.site.rack | json }} ${{ facts.networking.interfaces.lo.ip }}
      ${{ facts.mountpoints["/srv/disk"].filesystem }} ${{ facts.mountpoints["/srv/disk"].size_bytes }}
      ${{ facts.memory.system.total_bytes | divided_by: 1024 }}
YAML
apply site.yaml; head -n 2 /srv/facts; grep -cE "^MemTotal: +$(tail -n 1 /srv/facts) kB" /proc/meminfo; cat /run/ran
$TOOL facts --written >facts.json; rm /run/ran; $TOOL validate site.yaml --facts facts.json; ls /run/ran 2>/dev/null
echo 'hostname: other' >few.yaml; $TOOL validate site.yaml --facts few.yaml 2>&1 | head -n 1
echo 'exit 3' >/etc/catalog-agent/facts.d/c; apply site.yaml; log Error

echo '# One pipe serves several catalogs, and no error quotes it'
catalog one.yaml <<<'- { type: notify, title: "${{ word }}" }'
echo 'word: hi' | $TOOL validate one.yaml one.yaml --vars -
echo 'word: "hunter2' | $TOOL validate one.yaml --vars - 2>&1 | grep -c hunter2
echo 'word: *hunter2' | $TOOL validate one.yaml --vars - 2>&1 | grep -c hunter2
echo 'word: hunter2' | $TOOL compile one.yaml --vars - --explain word
