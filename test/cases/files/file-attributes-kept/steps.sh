# A rewrite keeps ACLs and extended attributes, also when it tightens the mode. A file that is a mount is written in place.
disk data; mkdir /srv/d; mount -o loop /srv/data.img /srv/d; cd /srv/d || exit
echo old | tee same tighter origin >point
setfacl -m u:daemon:r same tighter; setfattr -n user.note -v kept same tighter
setfacl -d -m u:bin:rw .; mount --bind origin point
catalog /run/site.yaml <<'YAML'
- { type: file, title: [/srv/d/same, /srv/d/point], parameters: { content: "new content\n", backup: .orig } }
- { type: file, title: /srv/d/tighter, parameters: { content: "new\n", mode: 0640, owner: daemon } }
YAML
apply /run/site.yaml
getfacl same tighter; getfattr -d same tighter; cat origin same.orig; ls -A
apply /run/site.yaml
