small_site
pinned
settings 'http_read_timeout = 2' 'http_connect_timeout = 2'
served modules/app/one <<<1
served modules/app/two <<<2
served_catalog <<'END'
- { type: File, title: /srv/one, parameters: { source: "puppet:///modules/app/one" } }
- { type: File, title: /srv/two, parameters: { source: "puppet:///modules/app/two" } }
- { type: File, title: /srv/plain, parameters: { content: x } }
END
pull --set http_read_timeout=60 --set http_connect_timeout=60

for fault in silent trickle; do
  echo "== a $fault compiler"
  faults "/catalog/ * $fault"
  rm /srv/plain
  pull
  said 'it sent next to nothing for 2 s'
  show /srv/plain
  reported
done

echo '== a silent file server is waited for once'
faults '/file_metadata/ * silent'
: >/run/requests
pull
requests | grep -c file_metadata/
reported

echo '== it accepts connections, and never shakes hands'
kill -STOP "$(<$SITE/pid-8140)"
pull --no-usecacheonfailure --set http_read_timeout=60
said 'no connection was made in 2 s'
kill -CONT "$(<$SITE/pid-8140)"

echo '== runtimeout ends the run, which still reports'
faults '/catalog/ * silent'
pull --set http_read_timeout=60 --set runtimeout=2 --set 'postrun_command=touch /srv/post'
ls /srv/post
said 'interrupted by runtimeout'
reported

echo '== so does a signal'
: >/run/requests
$TOOL pull --no-facter --set http_read_timeout=60 >"$LOG" 2>&1 &
await grep -q catalog/ /run/requests
kill $!
wait $!
echo "exit $?"
reported
