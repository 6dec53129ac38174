define job() {
  exec { $title: command => "/bin/echo ${title} >>/srv/ran" }
}
class weekly_work {
  job { 'in-a-class': }
}
schedule { 'twice a day': period => daily, repeat => 2 }
schedule { 'always': range => ['0:00 - 12', '12 - 0'], weekday => ['Sun', 'monday', 'Tue', 3, '4', 'Fri', 'Saturday'] }
job { 'declared': schedule => 'twice a day' }
job { 'built-in': schedule => 'hourly' }
job { 'never': schedule => 'never' }
job { 'in-range': schedule => 'always', require => Job['never'] }
class { 'weekly_work': schedule => 'weekly' }
