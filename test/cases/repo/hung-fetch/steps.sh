# A fetch that hangs ends with all its processes, and the URL's password shows nowhere.
stand_in git-remote-https <<<'sleep 600 & echo $! >/run/child; cat /proc/[0-9]*/cmdline >/run/commands; wait'
export GIT_EXEC_PATH=/run/bin; ln -s "$(command -v git)" /run/bin/git
CATALOG_REPO=https://dev:hunter22@127.0.0.1:1/site.git apply site.yaml --repo-timeout 1 --debug; said 'exceeded its timeout'
ps -o stat= -p "$(cat /run/child)" | grep -v Z
grep -rl hunter22 "$LOG" /run/commands /var/lib/catalog-agent || echo 'no password'
