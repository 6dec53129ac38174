# Settings go where the module puts them, other lines stay, and an undo brings the file back. sshd has no /run/sshd yet.
printf '%s\n' 'Include /etc/ssh/sshd_config.d/*.conf' '#PermitRootLogin yes' 'ListenAddress 127.0.0.1' 'x11forwarding=yes' \
  'AllowUsers  ada' 'Subsystem	sftp	/usr/lib/sftp' 'Match User old' '	PermitTTY no' 'Match Address ::1 User ada' '	PermitTTY no' | tee /run/old >/etc/ssh/sshd_config
echo 'PermitRootLogin yes' >/etc/ssh/sshd_config.d/50-cloud-init.conf
catalog site.yaml <<'END'
- { type: sshd_config, title: PermitRootLogin, parameters: { value: no, comment: policy } }
- { type: sshd_config, title: X11Forwarding, parameters: { value: false } }
- { type: sshd_config, title: Port, parameters: { value: [22, 2222] } }
- { type: sshd_config, title: StreamLocalBindMask, parameters: { value: 0177 } }
- { type: sshd_config, title: AllowUsers, parameters: { value: [bob, eve adams], array_append: true } }
- { type: sshd_config, title: Ciphers, parameters: { value: [aes256-ctr, aes128-ctr] } }
- { type: sshd_config, title: old, parameters: { key: PermitTTY, condition: User old, ensure: absent } }
- { type: sshd_config, title: ada, parameters: { key: MaxSessions, condition: User ada Address ::1, value: 2 } }
- { type: sshd_config, title: bob, parameters: { key: MaxSessions, condition: User bob, value: 3 } }
- { type: sshd_config_subsystem, title: sftp, parameters: { command: internal-sftp -l INFO } }
- { type: file, title: /etc/ssh/sshd_config.d/50-cloud-init.conf, parameters: { ensure: absent } }
END
apply site.yaml --noop; cmp /run/old /etc/ssh/sshd_config
apply site.yaml; cat /etc/ssh/sshd_config
apply site.yaml
$TOOL undo >$LOG 2>&1; cmp /run/old /etc/ssh/sshd_config
