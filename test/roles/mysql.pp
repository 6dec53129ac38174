# A database server with one application database, and without the default accounts.
# probe: mariadb -Ne 'show databases; select user, host from mysql.user order by 1, 2; show grants for shop@localhost'
class { 'mysql::server':
  root_password           => 'example-root',
  remove_default_accounts => true,
  override_options        => { 'mysqld' => { 'max_connections' => 200 }, 'client' => { 'skip-ssl' => true } },
}

mysql::db { 'shop':
  user     => 'shop',
  password => 'example',
  grant    => ['SELECT', 'UPDATE'],
  charset  => 'utf8mb4',
  collate  => 'utf8mb4_general_ci',
}
