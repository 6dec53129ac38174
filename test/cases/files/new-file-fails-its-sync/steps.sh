# A new file whose late sync fails is removed, and the final look writes it anew. The run fails, and runs and removes nothing more.
unwritten 0
echo old >/srv/old
{
  for n in {10..99}; do echo "- { type: file, title: /srv/f$n, parameters: { content: x } }"; done
  echo '- { type: exec, title: use, parameters: { command: /bin/touch /srv/used, creates: /srv/used } }'
  echo '- { type: file, title: /srv/old, parameters: { ensure: absent } }'
} | catalog site.yaml
stand_in sync <<<'exit 1'
WRAP='strace -qq -o /dev/null -P /srv/f90 -e inject=fsync:error=EIO' apply site.yaml
said 'the new file /srv/f90 could not be written to the disk: i/o error'
grep -c '^File./srv/f90. ensure: absent' "$LOG"; ls /srv/{old,used} 2>/dev/null
apply site.yaml; ls /srv/{old,used} 2>/dev/null
# The run fails too if that sync is the last thing that it does.
rm /srv/f*; sed -i '/title: use\|title: .srv.old/d' site.yaml
WRAP='strace -qq -o /dev/null -P /srv/f90 -e inject=fsync:error=EIO' apply site.yaml; show /srv/f90
