# A mail relay with aliases and a transport map.
class { 'postfix':
  root_mail_recipient => 'ops@example.test',
}

postfix::config { 'relayhost': value => '[mail.example.test]' }
postfix::config { 'message_size_limit': value => '20480000' }
postfix::mailalias { 'webmaster': recipient => ['ada@example.test', 'root'] }
postfix::hash { '/etc/postfix/sender_canonical': content => "root ops@example.test\n" }
