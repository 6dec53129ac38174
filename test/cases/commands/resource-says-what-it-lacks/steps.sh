# What an adopted catalog would remove, or could not bring back, is never left unsaid.
groupadd ops; useradd mara; install -m 600 /dev/stdin /srv/token <<<hush
titles() { $TOOL resource "$@" 2>"$LOG" | jq -r '.resources[] | "\(.type)[\(.title)] \(.parameters.ensure)"'; cat "$LOG"; }
titles user,group mara ops
titles file /srv/tokne /srv/token
titles ssh_authorized_key mara
