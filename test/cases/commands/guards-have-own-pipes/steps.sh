# Guards share the process that makes their pipes, but no pipe: what one's daemon prints reaches no later command.
{
  echo "- { type: exec, title: daemon, parameters: { command: /bin/false, unless: '/bin/sh /run/daemon' } }"
  for i in {1..30}; do
    echo "- { type: exec, title: e$i, parameters: { command: /bin/false, unless: '/bin/echo x >/dev/stdout' } }"
  done
  echo "- { type: exec, title: last, parameters: { command: '/bin/sleep 0.1; /bin/echo own >/dev/stderr', user: nobody, cwd: /, logoutput: true } }"
} | catalog site.yaml
echo 'while sleep 0.02; do echo chatter; done &' >/run/daemon
WRAP='strace -f -b execve -qq -e trace=execve -o /run/trace' apply site.yaml
said own; said chatter
(($(grep -c '"/usr/bin/mkfifo"' /run/trace) <= 4)) && echo 'at most four mkfifo'
