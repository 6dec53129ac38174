# A cached catalog whose sources cannot be had fails, and is not taken back.
small_site; pinned
echo one | served modules/app/one
served_catalog <<'END'
- { type: File, title: /srv/a, parameters: { content: a } }
- { type: File, title: /srv/b, parameters: { source: "puppet:///modules/app/one" } }
END
pull --rollback
kill "$(cat $SITE/pid-8140)"; rm /srv/a
pull --rollback; said 'Rolling back'; show /srv/a
